"""Terms that a document translates in several ways, and their repair."""
