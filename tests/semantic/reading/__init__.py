"""Holds outlines, cores, the wording of failures and counterexamples against solvers."""
