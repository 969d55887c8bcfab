"""Translations that are empty, or still wholly or partly in the source language."""

import re
from collections.abc import Iterator

from spacy_bitext.inline.codes import IN_TEXT, SegmentSide
from spacy_bitext.io.text.scripts import side_by_script
from spacy_bitext.lang.base import Profile
from spacy_bitext.structures import findings
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Word

from .problems import Problem, ScannedPair, shortened
from .usage import WordUsage, words_of

# Set by hand, after reading the findings on real catalogues.
_EMPTY, _SENTENCE, _PHRASE, _PART, _LABEL = 0.95, 0.9, 0.5, 0.55, 0.4
_MIN_SENTENCE_WORDS, _MIN_PART_WORDS = 4, 7
_MIN_PART_CHARACTERS = 30
_MIN_TRANSLATED_SHARE = 0.66

_SYNTAX = re.compile(r"[=|\\{}\[\]<>#$*@/_]|\(\(|\w\(|\w\.\w|\w:\w")
_SENTENCE_END = re.compile(r"(?<=[.!?:]) +|(?<=[。！？])")
_QUOTATION_MARKS = tuple("\"'“‘„«「『(（")


def untranslated_problems(pair: ScannedPair, usage: WordUsage | None = None) -> Iterator[Problem]:
    """Yield a problem if prose was left untranslated. With `usage`, a short label is told from a name."""
    source, target = pair.segment.source, pair.segment.target
    profile, whole = pair.profiles[0], (0, len(source))
    term = shortened(source)
    if not pair.segment.written[1].strip():
        if any(map(str.isalpha, source)):
            yield Problem(findings.UNTRANSLATED, term, "The translation is empty.", _EMPTY, whole)
    elif profile.lang == pair.profiles[1].lang:
        return
    elif is_copy(pair.segment):
        if score := _copy_score(pair, usage):
            reason = "The translation is a copy of the source."
            yield Problem(findings.UNTRANSLATED, term, reason, score, whole, (0, len(target)))
    elif len(target) >= _MIN_PART_CHARACTERS:
        yield from _copied_sentences(pair)


def is_copy(segment: Segment) -> bool:
    """Tell whether a translation is its source, but for a final mark."""
    return _bare(segment.source) == _bare(segment.target)


def _bare(text: str) -> str:
    return text.rstrip(".。:：… ")


def _prose(side: SegmentSide, start: int, end: int) -> str:
    """Return a range of a text without its literals."""
    pieces = []
    for code in side.codes:
        if code.kind in IN_TEXT and start < code.end and code.start < end:
            pieces.append(side.text[start : max(code.start, start)])
            start = code.end
    return " ".join([*pieces, side.text[start:end]])


def _ordinary_words(text: str, profile: Profile) -> list[Word]:
    """Return the words that could be translated: no letters by themselves, acronyms or words with digits."""
    words = (word for word in words_of(text, profile) if word.text.isalpha())
    if not profile.uses_spaces:
        return [word for word in words if not word.text.isascii()]
    return [word for word in words if len(word.text) > 1 and word.text[1:] == word.text[1:].lower()]


def _is_sentence(words: list[Word], least: int) -> bool:
    """Names and commands have no function words in lower case, and titles few other words."""
    lower = [word for word in words if not word.text[0].isupper()]
    return len(words) >= least and 2 * len(lower) > len(words) and any(not word.is_content for word in lower)


def _copy_score(pair: ScannedPair, usage: WordUsage | None) -> float:
    source, target = pair.profiles
    prose = _prose(pair.source, 0, len(pair.source.text))
    words = _ordinary_words(prose, source)
    if not words or 2 * len(_SYNTAX.findall(prose)) >= len(words):
        return 0
    if _is_sentence(words, _MIN_SENTENCE_WORDS):
        return _SENTENCE
    if usage is None or pair.is_among_copies or _SYNTAX.search(prose):
        return 0
    # Where both languages have one alphabet, words in capitals are more likely a name that both use.
    is_foreign = side_by_script([prose], (source.lang, target.lang)) == 0
    if not is_foreign and not any(word.text.islower() for word in words):
        return 0
    if len(words) > 1:
        share = sum(map(usage.is_translated, words)) / len(words)
        return _PHRASE if share >= _MIN_TRANSLATED_SHARE else 0
    # One word in lower case is often a keyword, and one beside an acronym or a number is part of a name.
    is_label = _bare(pair.source.text) == words[0].text and not words[0].text.islower()
    return _LABEL if is_label and not pair.segment.context and usage.is_translated(words[0], 2) else 0


def _copied_sentences(pair: ScannedPair) -> Iterator[Problem]:
    source, target = pair.segment.source, pair.segment.target
    done = 0
    for sentence in _SENTENCE_END.split(source, maxsplit=50):
        start = source.index(sentence, done)
        done = start + len(sentence)
        if len(sentence) < _MIN_PART_CHARACTERS or (place := target.find(sentence)) < 0:
            continue
        prose = _prose(pair.source, start, done)
        is_quoted = sentence.startswith(_QUOTATION_MARKS) or target[:place].rstrip().endswith(
            _QUOTATION_MARKS
        )
        if (
            not is_quoted
            and not _SYNTAX.search(prose)
            and _is_sentence(_ordinary_words(prose, pair.profiles[0]), _MIN_PART_WORDS)
        ):
            reason = f"“{shortened(sentence)}” is left untranslated."
            places = (start, done), (place, place + len(sentence))
            yield Problem(findings.UNTRANSLATED, shortened(sentence), reason, _PART, *places)
            return
