"""Tests that the rules of a signature are sound, by asking SMT solvers about steps that check."""
