"""Looking a few questions ahead in keys and tables, where exact search is too slow."""
