"""From a corpus to the rows of a glossary, by any method."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial

from scipy.special import expit

from spacy_bitext.concordance import Concordance
from spacy_bitext.lang.term_spellings import spellings_of
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.util import executors

from .adjacency import AdjacencyMethod, dice_method
from .candidates import Candidate, CandidateFinder
from .combined import CombinedMethod
from .evidence import Evidence
from .network import Networks, shipped_networks
from .ranking import (
    MAX_RARE_FREQUENCY,
    MIN_CONFIDENCE,
    CorpusSize,
    Scored,
    glossary_rows,
    is_merely_copied,
    is_words,
    is_worth_reading,
    scored_row,
)
from .rows import RowMaker
from .term_search import TermFinder
from .termhood import Translated, termhood_features
from .terms import Advance, Rendering, SourceTerm, Term
from .words import best_links, with_whole_words

_BATCH = 2_000
_MIN_ABBREVIATED_TERMHOOD = 0.95  # Set by hand: who defines an acronym says that it stands for a term.
_MAX_TERMHOOD = 0.99

# It yields each term's translations, the best first, and reports how many terms it has done.
TranslationMethod = Callable[[Sequence[SourceTerm], Advance], Iterator[list[Rendering]]]


def _ignore(amount: float) -> None:
    pass


class Extractor:
    """Makes the rows of a glossary from a corpus, with the method `best`, `adjacency` or `dice`.

    With no lexicon, `best` is `dice`. An `AdjacencyMethod` may be given, to read its templates afterwards.
    """

    def __init__(
        self,
        corpus: Concordance,
        method: str | AdjacencyMethod,
        lexicon: Lexicon | None = None,
        networks: Networks | None = None,
    ) -> None:
        self._networks = networks or shipped_networks()
        self._method: TranslationMethod
        if method == "best" and lexicon is not None:
            links = best_links(corpus)
            self.evidence = Evidence(with_whole_words(corpus, links), links)
            self._method = CombinedMethod(self.evidence, lexicon, self._networks)
        else:
            self.evidence = Evidence(corpus, best_links(corpus))
            method = AdjacencyMethod(corpus) if method == "adjacency" else method
            self._method = partial(dice_method, corpus) if isinstance(method, str) else method
        self._corpus = self.evidence.corpus
        self.row = RowMaker(self._corpus, lexicon)

    def translated(self, texts: Sequence[str], advance: Advance = _ignore) -> Iterator[Term]:
        """Yield a row for each of these terms, in their order and spelling. `advance` adds up to 1."""
        terms = list(map(TermFinder(self._corpus.source), texts))
        found = [term for term in terms if term]
        results = list(self._method(found, lambda done: advance(done / len(terms))))
        items = [Translated(self._as_candidate(t), t, r) for t, r in zip(found, results, strict=True) if r]
        termhoods, renderings_of = iter(self._termhoods(items)), iter(results)
        for text, term in zip(texts, terms, strict=True):
            if term is None:
                yield Term(text)
            elif renderings := next(renderings_of):
                yield self.row(term, renderings, next(termhoods))._replace(source=text)
            else:
                yield Term(text, frequency=len(term.pairs), pos=term.pos)

    def discovered(self, advance: Advance = _ignore, jobs: int = 1, *, all_rows: bool = False) -> list[Term]:
        """Return a row for each of the corpus's concepts, the best first and untranslated names last.

        Rows that are not worth reading are left out, unless `all_rows`. `advance` adds up to 1.
        """
        # Dice's coefficient is no probability, so nothing tells where the other methods should stop.
        all_rows |= not isinstance(self._method, CombinedMethod)
        scored = self.scored(advance, jobs, all_rows=all_rows)
        return glossary_rows(self._corpus.source.profile.lang, CorpusSize.of(self._corpus), scored, all_rows)

    def scored(
        self, advance: Advance = _ignore, jobs: int = 1, *, all_rows: bool = False, is_section: bool = False
    ) -> list[Scored]:
        """Return the rows of the candidates that are worth reading, unranked. `advance` adds up to 1.

        If the corpus `is_section` of a larger one, a term that is rare here is not taken to be so.
        """
        pool, score = self.candidates(), partial(self._score, all_rows, is_section)
        return list(self._score_all(pool, score, lambda done: advance(done / len(pool)), jobs))

    def candidates(self) -> list[Candidate]:
        """Return the strings of the source that could be terms."""
        return self._finder([*self.evidence.marked, *self.row.acronyms])

    def translations(self, candidates: list[Candidate], advance: Advance = _ignore) -> list[Translated]:
        """Translate candidates, and return those that have a translation."""
        terms = list(map(self._finder.term_of, candidates))
        items = map(Translated, candidates, terms, list(self._method(terms, advance)))
        return [item for item in items if item.renderings]

    @cached_property
    def _finder(self) -> CandidateFinder:
        return CandidateFinder(self.evidence)

    def _as_candidate(self, term: SourceTerm) -> Candidate:
        source = self._corpus.source
        free = [a for a, b in term.occurrences if not source.bonds[a] + source.bonds[b]]
        marked = sum(span in self.evidence.marked for span in term.occurrences)
        return Candidate(source.keys.ngram(*term.occurrences[0]), free, 0, (), marked)

    def _score_all(
        self, pool: list[Candidate], score: Callable[..., list[Scored]], advance: Advance, jobs: int
    ) -> Iterator[Scored]:
        # By adjacency, each term learns from all the others.
        size = max(len(pool), 1) if isinstance(self._method, AdjacencyMethod) else _BATCH
        # The first batch builds the indexes, which forked workers then share. Spawned ones could not.
        yield from score(pool[:size], advance)
        firsts, workers = range(size, len(pool), size), jobs if executors.forks() else 1
        batches = executors.process_map(lambda k: score(pool[k : k + size]), firsts, workers)
        for first, batch in zip(firsts, batches, strict=True):
            advance(min(size, len(pool) - first))
            yield from batch

    def _score(
        self, all_rows: bool, is_section: bool, batch: list[Candidate], advance: Advance = _ignore
    ) -> list[Scored]:
        items = [i for i in self.translations(batch, advance) if i.renderings[0].confidence >= MIN_CONFIDENCE]
        corpus, scored = self._corpus, []
        for item, termhood in zip(items, self._termhoods(items), strict=True):
            figures = (
                item.renderings[0].confidence,
                termhood,
                len(item.term.pairs) + is_section * MAX_RARE_FREQUENCY,
            )
            if (all_rows or is_worth_reading(len(corpus), *figures)) and is_words(corpus, item):
                row = self.row(item.term, item.renderings, termhood)
                if all_rows or not is_merely_copied(corpus, item, row):
                    scored.append(scored_row(corpus, item, row))
        return scored

    def _termhoods(self, items: list[Translated]) -> list[float]:
        if not items:
            return []
        values = expit(self._networks.termhood(termhood_features(self.evidence, items))).clip(
            max=_MAX_TERMHOOD
        )
        return [
            max(value, _MIN_ABBREVIATED_TERMHOOD) if any(self.row.acronyms_of(item.renderings[0])) else value
            for item, value in zip(items, values.tolist(), strict=True)
        ]


def without(entries: Iterable[Term], terms: Iterable[str], lang: str) -> Iterator[Term]:
    """Yield the rows whose source is none of these terms, in any inflection or letter case."""
    known = {spelling for term in terms for spelling in spellings_of(lang, term)}
    return (entry for entry in entries if not known or known.isdisjoint(spellings_of(lang, entry.source)))
