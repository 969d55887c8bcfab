"""A corpus with all that the default method and the ranking work out from it once."""

from collections.abc import Sequence
from functools import cached_property

from spacy_bitext.concordance import Concordance, Span

from .marks import marked_pairs
from .word_statistics import WordStatistics
from .words import BestLinks


class Evidence:
    """A corpus, the statistics of its words, and the text that it marks off."""

    def __init__(self, corpus: Concordance, links: Sequence[BestLinks]) -> None:
        self.corpus = corpus
        source, target = links
        self.source = WordStatistics(corpus.source, source, corpus.target)
        self.target = WordStatistics(corpus.target, target, corpus.source)

    @cached_property
    def marked(self) -> dict[Span, Span]:
        """The translations of the labels, and of the text in matching tags."""
        return marked_pairs(self.corpus)
