"""Hearing with Vosk. docs/vosk.md gives the design and what it rests on."""
