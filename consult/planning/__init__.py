"""Which question to ask next, and what that will cost."""
