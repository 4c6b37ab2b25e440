"""What an author writes, and the canonical matrix that it compiles to."""
