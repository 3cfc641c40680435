"""What trainees have answered, kept in SQLite, and what follows from it."""
