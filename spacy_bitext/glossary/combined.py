"""The default method: each occurrence of a term votes for target spans, weighed by learned networks."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from scipy.special import expit

from spacy_bitext.lexicon import Lexicon
from spacy_bitext.util.cache import Memo

from .evidence import Evidence
from .network import Features, Networks, shipped_networks
from .span_features import Ballot, span_features
from .spans import LINK_FEATURES, Choices, SpanFinder
from .terms import MAX_TRANSLATIONS, Advance, Rendering, SourceTerm

EVIDENCE = (
    *("best vote", "best vote odds", "mass", "share", "share of all", "lead", "marked", "listed"),
    *("covered", "least covered", "unlinked", "outside", "cuts", "stray edges", "length mismatch"),
    *("is one word", "missed"),
)
"""What the confidence of a translation rests on."""

_BATCH_TERMS = 2_000
# Set by hand, to save time: the size of the shortlist, and what is worth a score, a look-up and a vote.
_MAX_SPANS, _MIN_SHORTLISTED, _MIN_LOOKED_UP, _MIN_VOTE = 10, 0.003, 0.05, 0.03
# Set by hand. Labels are the training data's gold, so their own weight cannot be learned from it.
_MARKED_WEIGHT, _MARKED_PROBABILITY, _GLOSSARY_LOG_ODDS = 3.0, 0.98, 12.0
_MAX_CONFIDENCE = 0.99
_TERM_SHIFT = 44  # Added to the hash of a spelling, a term's number keeps the terms apart.
_COVERED = LINK_FEATURES.index("content covered")


class CombinedMethod:
    """Translates terms by the votes of their occurrences, each of which has a few likely target spans."""

    def __init__(self, evidence: Evidence, lexicon: Lexicon, networks: Networks | None = None) -> None:
        self._evidence, self._lexicon = evidence, lexicon
        self._networks = networks or shipped_networks()
        self._is_headword = Memo(lexicon.has_headword)
        self._finder = SpanFinder(evidence.corpus)

    def __call__(self, terms: Sequence[SourceTerm], advance: Advance) -> Iterator[list[Rendering]]:
        for first in range(0, len(terms), _BATCH_TERMS):
            batch = terms[first : first + _BATCH_TERMS]
            results: list[list[Rendering]] = [[] for _ in batch]
            if len((ballot := self.ballot(batch)).translations):
                for term, rendering in self._renderings(ballot):
                    results[term].append(rendering)
            yield from results
            advance(len(batch))

    def ballot(self, terms: Sequence[SourceTerm]) -> Ballot:
        """Shortlist the target spans of each occurrence. One that is marked off has only its own."""
        occurrences = list(chain.from_iterable(term.occurrences for term in terms))
        sources = np.array(occurrences, np.int32)
        numbers = np.repeat(np.arange(len(terms)), [len(term.occurrences) for term in terms])
        marked = np.array([self._evidence.marked.get(span, (0, 0)) for span in occurrences], np.int32)
        is_marked = marked[:, 1] > 0
        weights = np.concatenate([term.weights for term in terms]) * np.where(is_marked, _MARKED_WEIGHT, 1)
        # A user's glossary can make an unlikely span win.
        least = 0.0 if self._lexicon.glossary_count else _MIN_SHORTLISTED
        found = self._finder(sources, self._networks.search.linear, _MAX_SPANS, least)
        choices = _with_marked(found, is_marked, marked)
        spellings = self._evidence.target.spellings(choices.spans)
        keys = spellings + (numbers[choices.occurrences] << _TERM_SHIFT).astype(np.uint64)
        _, firsts, translations = np.unique(keys, return_index=True, return_inverse=True)
        return Ballot(sources, numbers, weights, is_marked, choices, translations, firsts)

    def listings(self, ballot: Ballot) -> np.ndarray:
        """Return for each translation 2 if the user's glossary has it, 1 if a dictionary does, or else 0."""
        corpus, lexicon, choices = self._evidence.corpus, self._lexicon, ballot.choices
        masses, result = ballot.masses(choices.probabilities), np.zeros(len(ballot.firsts), np.int8)
        occurrences = choices.occurrences[ballot.firsts]
        shares = masses / np.bincount(ballot.terms, ballot.weights)[ballot.terms[occurrences]]
        is_asked = (shares >= _MIN_LOOKED_UP) | (lexicon.glossary_count > 0)
        asked = np.flatnonzero(is_asked & bool(lexicon.indexes))
        spans = ballot.sources[occurrences[asked]], choices.spans[ballot.firsts[asked]]
        # Most compounds are in no dictionary, so the side of the headwords is asked first.
        side = int(lexicon.is_flipped)
        column = (corpus.source, corpus.target)[side]
        starts, sizes = spans[side][:, 0].astype(np.int64), np.diff(spans[side])[:, 0]
        _, firsts, numbers = np.unique(starts << 16 | sizes, return_index=True, return_inverse=True)
        heads = list(map(column.headword_at, spans[side][firsts].tolist()))
        kept = np.array(list(map(self._is_headword.__getitem__, heads)), bool)[numbers]
        other = (corpus.target, corpus.source)[side]
        for k, number, span in zip(
            *(a[kept].tolist() for a in (asked, numbers, spans[1 - side])), strict=True
        ):
            head, gloss = heads[number], other.headword_at(span)
            if listing := lexicon.listing(gloss, head) if side else lexicon.listing(head, gloss):
                result[k] = 1 + (listing.resource < lexicon.glossary_count)
        return result

    def _probabilities(self, ballot: Ballot, listings: np.ndarray) -> np.ndarray:
        """Return a softmax over each occurrence's spans and "none of them"."""
        occurrences = ballot.choices.occurrences
        scores = self._networks.spans(span_features(self._evidence, ballot, listings > 0))
        odds = np.exp(np.minimum(scores + _GLOSSARY_LOG_ODDS * (listings == 2)[ballot.translations], 50))
        probabilities = odds / (1 + np.bincount(occurrences, odds))[occurrences]
        return np.where(ballot.is_marked[occurrences], _MARKED_PROBABILITY, probabilities)

    def _renderings(self, ballot: Ballot) -> Iterator[tuple[int, Rendering]]:
        """Yield the translations of each term, the best first."""
        choices, listings = ballot.choices, self.listings(ballot)
        probabilities = self._probabilities(ballot, listings)
        # An occurrence with no link may well be left untranslated, which the training data never is.
        linked = 0.2 + 0.8 * np.minimum(2 * choices.features[:, _COVERED], 1)
        masses = ballot.masses(probabilities * linked)
        votes = probabilities * ballot.weights[choices.occurrences]
        rows = np.lexsort((-votes, ballot.translations))
        bounds = np.searchsorted(ballot.translations[rows], np.arange(len(masses) + 1))
        bests = rows[bounds[:-1]]
        terms = ballot.terms[choices.occurrences[bests]]
        order = np.lexsort((bests, -masses.round(6), terms))
        is_best = np.diff(terms[order], prepend=-1) > 0
        features = _translation_features(ballot, probabilities, masses, bests, order[is_best])
        features["listed"] = listings > 0
        confidences = np.minimum(expit(self._networks.confidence(features)), _MAX_CONFIDENCE)
        table = np.array([features[name] for name in EVIDENCE], np.float32).T
        # What is only ever the second guess is a doubt about edges, and not another translation.
        kept = order[is_best | (features["best vote"] > 0.5)[order]]
        shares = masses / np.maximum(np.bincount(terms[kept], masses[kept])[terms], 1e-12)
        kept = kept[np.arange(len(kept)) - np.searchsorted(terms[kept], terms[kept]) < MAX_TRANSLATIONS]
        is_vote = probabilities >= _MIN_VOTE
        is_vote[bests] = True
        rows = rows[is_vote[rows]]
        bounds = np.searchsorted(ballot.translations[rows], np.arange(len(masses) + 1))
        sources = list(zip(*ballot.sources[choices.occurrences[rows]].T.tolist(), strict=True))
        targets = list(zip(*choices.spans[rows].T.tolist(), strict=True))
        columns = terms[kept], confidences[kept], shares[kept], bounds[kept], bounds[kept + 1]
        for evidence, term, confidence, share, a, b in zip(
            table[kept], *(c.tolist() for c in columns), strict=True
        ):
            yield term, Rendering(confidence, share, sources[a:b], targets[a:b], evidence)


def _with_marked(choices: Choices, is_marked: np.ndarray, spans: np.ndarray) -> Choices:
    """Put the spans that the corpus marks off in place of those that the links suggest."""
    marked = np.flatnonzero(is_marked)
    features = np.zeros((len(marked), len(LINK_FEATURES)), np.float32)
    features[:, [_COVERED, LINK_FEATURES.index("least covered")]] = 1
    added = marked, spans[marked], np.ones(len(marked)), features
    kept = ~is_marked[choices.occurrences]
    return Choices(*(np.concatenate([old[kept], new]) for old, new in zip(choices, added, strict=True)))


def _translation_features(
    ballot: Ballot, probabilities: np.ndarray, masses: np.ndarray, bests: np.ndarray, winners: np.ndarray
) -> Features:
    """Describe each translation. `bests` has its best choice, and `winners` each term's best translation."""
    occurrences = ballot.choices.occurrences
    terms = ballot.terms[occurrences[bests]]
    rivals = np.zeros(ballot.terms[-1] + 1)
    np.maximum.at(rivals, np.delete(terms, winners), np.delete(masses, winners))
    best_votes = np.zeros(len(masses))
    # An occurrence may offer one translation with several endings.
    _, groups = np.unique(occurrences * len(masses) + ballot.translations, return_inverse=True)
    np.maximum.at(best_votes, ballot.translations, np.minimum(np.bincount(groups, probabilities), 1)[groups])
    links = dict(zip(LINK_FEATURES, ballot.choices.features[bests].T, strict=True))
    sizes = np.diff(ballot.sources[occurrences[bests]])[:, 0]
    return {
        "best vote": best_votes,
        "best vote odds": -np.log(1.01 - best_votes),
        "mass": np.log(masses + 0.1),
        "share": masses / np.maximum(np.bincount(terms, masses)[terms], 1e-12),
        "share of all": masses / np.bincount(ballot.terms, ballot.weights)[terms],
        "lead": np.clip(np.log((masses + 0.05) / (rivals[terms] + 0.05)), -4, 4),
        "marked": np.bincount(ballot.translations, ballot.is_marked[occurrences]) > 0,
        "covered": links["content covered"],
        "least covered": links["least covered"],
        "unlinked": np.minimum(links["content unlinked"], 3),
        "outside": links["content outside"],
        "cuts": links["start cuts"] + links["end cuts"],
        "stray edges": links["start is stray"] + links["end is stray"],
        "length mismatch": links["length mismatch"],
        "is one word": sizes == 1,
        "missed": np.minimum(links["missed"], 1),
    }
