"""Translation by synchronous patterns: those that people write, and those in an aligned corpus."""
