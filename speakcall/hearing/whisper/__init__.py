"""Whisper: a free transcript, then callsigns scored against the sound."""
