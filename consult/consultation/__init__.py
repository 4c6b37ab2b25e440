"""One case being worked through: its answers, verdict, explanations and recording."""
