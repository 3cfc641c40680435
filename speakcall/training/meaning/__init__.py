"""What a message says, read into statements, and where two messages differ."""
