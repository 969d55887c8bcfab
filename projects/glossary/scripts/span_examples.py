"""Occurrences of labels and titles in longer segments, with the target spans that are known to be right."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from corpora import Text

from spacy_bitext.concordance import Column, Concordance, Span, part_of
from spacy_bitext.glossary.evidence import Evidence
from spacy_bitext.glossary.term_search import TermFinder
from spacy_bitext.glossary.terms import SourceTerm
from spacy_bitext.glossary.words import best_links, with_whole_words
from spacy_bitext.lang.spelling import fold
from spacy_bitext.lang.term_spellings import spelling_of
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.structures.alignment import AlignedSentences, WordLinks
from spacy_bitext.structures.segment import Segment

_MAX_WEIGHT_PER_TERM = 3  # So that common words do not drown the rare terms, which are most of a glossary.
_UNBRACKETED = re.compile(r"\([^)]*|([^(]+)")


class Lesson(NamedTuple):
    """A corpus without its labels, and those of them whose translation it shows."""

    name: str
    evidence: Evidence
    lexicon: Lexicon
    terms: list[SourceTerm]
    answers: list[tuple[str, str]]  # The letters and the keys of each term's translation.
    is_shown: np.ndarray  # For each occurrence, whether its pair has that translation.
    weights: np.ndarray

    def is_right(self, term: int, span: Span) -> bool:
        target, (letters, keys) = self.evidence.corpus.target, self.answers[term]
        if target.spelling(span) == keys:
            return True
        return letters_of(target.text_at(span)) == letters


def letters_of(text: str) -> str:
    return re.sub(r"\W", "", fold(text).removeprefix("the "))


def evidence_of(langs: tuple[str, str], pairs: list[AlignedSentences], segments: list[Segment]) -> Evidence:
    links = best_links(corpus := Concordance(langs, [part_of(langs, pairs, segments)]))
    return Evidence(with_whole_words(corpus, links), links)


def flipped(text: Text, pairs: list[AlignedSentences]) -> tuple[Text, list[AlignedSentences]]:
    """Return an aligned text in the other direction."""
    segments = [
        s._replace(source=s.target, target=s.source, raw=s.raw and s.raw[::-1]) for s in text.segments
    ]
    turned = [
        AlignedSentences(
            pair.target,
            pair.source,
            WordLinks(pair.links.table[:, [1, 0, 2]], pair.links.count_chosen),
            [link._replace(source=link.target, target=link.source) for link in pair.phrase_links],
        )
        for pair in pairs
    ]
    return Text(text.name, text.langs[::-1], segments, {b: a for a, b in text.gold.items()}), turned


def lesson_of(text: Text, pairs: list[AlignedSentences]) -> Lesson:
    kept = [k for k, segment in enumerate(text.segments) if segment.source not in text.gold]
    evidence = evidence_of(text.langs, [pairs[k] for k in kept], [text.segments[k] for k in kept])
    terms, answers, shown = zip(*_shown_terms(text, evidence), strict=True)
    weights = [
        np.array(term.weights) ** 0.5 * is_shown * min(1, _MAX_WEIGHT_PER_TERM / sum(is_shown))
        for term, is_shown in zip(terms, shown, strict=True)
    ]
    name, lexicon = f"{text.name} {'-'.join(text.langs)}", Lexicon(text.langs)
    return Lesson(name, evidence, lexicon, list(terms), list(answers), *map(np.concatenate, (shown, weights)))


def _shown_terms(text: Text, evidence: Evidence) -> Iterator[tuple[SourceTerm, tuple[str, str], list[bool]]]:
    source, target = evidence.corpus.source, evidence.corpus.target
    finder, seen = TermFinder(source), set()
    for label, translation in text.gold.items():
        # The capital of a catalogue's label says nothing of its uses in a sentence.
        term = finder(label if text.name.startswith("kyoto") else label.lower())
        if term and (key := term.occurrences[0]) not in seen:
            seen.add(key)
            answer = letters_of(translation), spelling_of(text.langs[1], translation)
            is_shown = [_shows(target, source.pair_of(span), *answer) for span in term.occurrences]
            if any(is_shown):
                yield term, answer, is_shown


def _shows(target: Column, pair: int, letters: str, keys: str) -> bool:
    """Tell whether a pair has a translation outside brackets. One inside them only explains another."""
    start, end = target.span_of(pair)
    stretches = (match.span(1) for match in _UNBRACKETED.finditer(target.roles, start, end) if match[1])
    return any(
        letters in letters_of(target.text_at(span)) or keys in target.spelling(span) for span in stretches
    )
