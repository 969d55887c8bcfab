"""The parts of `mine`: its folder, its one pass over the corpus, and the stages after that."""
