"""What the readers of identification keys share: one model, and its way to a document."""
