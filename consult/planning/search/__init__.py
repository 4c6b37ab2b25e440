"""Exact search for the plan of least expected cost."""
