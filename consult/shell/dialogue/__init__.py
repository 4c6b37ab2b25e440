"""`consult run`: one loop and one table of commands, shown at a terminal or as plain lines."""
