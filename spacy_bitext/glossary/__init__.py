"""Term pairs from a corpus."""
