"""Tests the reading of problems on twins that differ only in their names. See docs/problem-tests.md."""
