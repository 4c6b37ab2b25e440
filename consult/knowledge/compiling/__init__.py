"""From a document as its author wrote it to a knowledge base."""
