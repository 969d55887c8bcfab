"""spaCy components that align the words and phrases of parallel text."""
