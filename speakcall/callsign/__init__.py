"""OPTAs, rulesets, written and spoken forms, checks. No audio, no network."""
