"""What follows from a set of answers: the live rows, the posteriors, and whether to stop."""
