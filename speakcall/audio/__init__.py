"""Audio files, microphone, playback and the radio channel effect."""
