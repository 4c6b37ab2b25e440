"""The dialogue of `consult run`, and the way out to the terminal for every command."""
