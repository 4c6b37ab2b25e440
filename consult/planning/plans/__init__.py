"""A strategy's choices, unrolled for every case."""
