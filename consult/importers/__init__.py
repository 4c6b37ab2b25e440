"""Files in every supported format, read into documents."""
