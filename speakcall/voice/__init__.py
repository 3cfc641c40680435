"""Speech synthesis and the pronunciation lexicon."""
