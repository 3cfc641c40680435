"""Fitting an engine's weights to labelled recordings; `script/refit` runs it.

The engine hears each clip once (`collecting`). All else works on what it found: `replaying` decides
the clips under other weights, `fitting` searches for better ones, and `validating` tries those on
clips that had no part in the fit.
"""
