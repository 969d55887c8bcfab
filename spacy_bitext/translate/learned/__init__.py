"""Patterns that are read off the most similar examples, and ranked with an n-gram model."""
