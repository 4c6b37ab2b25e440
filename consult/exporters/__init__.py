"""A knowledge base or its plan, written out in other formats."""
