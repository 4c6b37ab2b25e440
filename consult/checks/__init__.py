"""What `consult check` finds."""
