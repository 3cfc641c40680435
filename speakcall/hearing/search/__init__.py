"""The parts of the search for callsigns that need no neural network, for any engine to use.

`spots` finds where a transcript may hold a callsign, and `names` what its name may be. The engine
scores names and numbers against the sound, into a `lattice`. `rescoring` adds the `prior` and makes
an n-best list of it, and `augmentation` has a close call heard again.
"""
