"""Consultations kept in files: written, read back, replayed and learnt from."""
