"""Everything that a person reads or types."""
