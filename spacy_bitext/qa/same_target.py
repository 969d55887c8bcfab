"""One translation for sources that differ in meaning, as when a neighbour's was copied and not adapted."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from spacy_bitext.inline.codes import LITERAL
from spacy_bitext.lang.base import Profile
from spacy_bitext.lang.negation import PLAIN
from spacy_bitext.structures.findings import SAME_TARGET, Context, CorpusFinding
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Word

from .problems import shortened
from .same_source import wording
from .usage import WordUsage, sentence_of

# Set by hand, after reading the findings on real catalogues.
_OPPOSITE, _OTHER_NAME, _OTHER_WORD = 0.9, 0.8, 0.55
_MAX_SOURCES = 8


class _Contrast(NamedTuple):
    score: float
    explanation: str


def bare_target(segment: Segment) -> str:
    """Return a translation without its final mark."""
    return segment.target.rstrip(".。:： ")


def same_target_findings(
    messages: Sequence[Sequence[int]],
    segments: Sequence[Segment],
    usage: WordUsage,
) -> Iterator[CorpusFinding]:
    """Yield the translations that serve sources of different meanings. Most that serve several are right."""
    groups: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for number in (numbers[-1] for numbers in messages):
        segment = segments[number]
        if segment.source and segment.target != segment.source and any(map(str.isalpha, segment.target)):
            groups[bare_target(segment)].setdefault(wording(segment.source), number)
    for sources in groups.values():
        contrasts = [
            (contrast, pair)
            for pair in combinations(list(sources.values())[:_MAX_SOURCES], 2)
            if (contrast := _contrast(segments[pair[0]], segments[pair[1]], usage))
        ]
        if contrasts:
            contrast, pair = max(contrasts, key=lambda item: item[0].score)
            yield _finding(pair, segments, contrast)


def _finding(numbers: Sequence[int], segments: Sequence[Segment], contrast: _Contrast) -> CorpusFinding:
    a, b = (segments[number] for number in numbers)
    first, second = (shortened(segment.written[0]) for segment in (a, b))
    reason = f"“{first}” and “{second}” have the same translation, {contrast.explanation}."
    contexts = [
        Context(k, a.target, (0, len(segments[k].source)), (0, len(segments[k].target))) for k in numbers
    ]
    doc = a.doc if a.doc == b.doc else None
    return CorpusFinding(
        doc, shortened(a.source), [], "", [], SAME_TARGET, reason, True, contexts, (), contrast.score
    )


def _contrast(a: Segment, b: Segment, usage: WordUsage) -> _Contrast | None:
    """Return the best evidence that two sources cannot share a translation."""
    (left, left_cues), (right, right_cues) = (_words(segment.source, usage.profiles[0]) for segment in (a, b))
    only = [w for k, w in left.items() if k not in right], [w for k, w in right.items() if k not in left]
    # "From A to B" in another order may say the same.
    is_in_order = [key for key in left if key in right] == [key for key in right if key in left]
    if is_in_order and len(only[0]) == len(only[1]) == 1 and len(left_cues) == len(right_cues):
        x, y = only[0][0].text, only[1][0].text
        if usage.profiles[0].are_opposites(x.lower(), y.lower()):
            return _Contrast(_OPPOSITE, f"but “{x}” is the opposite of “{y}”")
    if len(left_cues) != len(right_cues):
        # With other differences, as in "not valid" and "bad", the negation may be made up for.
        if any(word.is_content for words in only for word in words):
            return None
        return _Contrast(_OPPOSITE, f"but only one of them has “{max(left_cues, right_cues, key=len)[-1]}”")
    if explanation := _other_literal(a, b) or _other_literal(b, a):
        return _Contrast(_OTHER_NAME, explanation)
    # Sources with little in common are more often paraphrases than a copy that was not adapted.
    if not any(word.is_content and key in right for key, word in left.items()):
        return None
    first, second = ([word for word in words if word.is_content] for words in only)
    for words, others in ((first, second), (second, first)):
        if len(words) == 1 and (usual := _missing_translation(words[0], others, a.target.lower(), usage)):
            return _Contrast(_OTHER_WORD, f"but elsewhere “{words[0].text}” is “{usual}”")
    return None


def _other_literal(own: Segment, other: Segment) -> str | None:
    """Explain that the translation has the other source's option or identifier in place of this one's."""
    names, others = ([code.form for code in s.sides[0].codes if code.kind == LITERAL] for s in (own, other))
    lost = [name for name in names if name.lower() not in own.target.lower()]
    copied = [name for name in others if name in own.target and name not in own.source]
    return f"which has {copied[0]} and not {lost[0]}" if lost and copied else None


def _words(text: str, profile: Profile) -> tuple[dict[str, Word], list[str]]:
    """Return the words of a source by their keys, and apart from them its grammatical negations."""
    sentence = sentence_of(text, profile)
    cues = [cue for cue in profile.predication.negation.cues(sentence) if cue.kind == PLAIN]
    inside = {i for cue in cues for i in range(cue.start, cue.end)}
    words = {w.key: w for i, w in enumerate(sentence.words) if i not in inside and not profile.is_filler(w)}
    return words, [text[slice(*sentence.intervals.offsets(cue.start, cue.end))] for cue in cues]


def _missing_translation(word: Word, others: Sequence[Word], target: str, usage: WordUsage) -> str | None:
    """Return the usual translation of a word, if `target` lacks it and has that of a word in its place."""
    # "Tool bar" lacks nothing of "toolbar".
    if any(word.text.lower() in text for text in (target, *(other.text.lower() for other in others))):
        return None
    in_its_place = [
        text
        for other in others
        for text in [*usage.translations(other, target)[:1], other.text.lower()]
        if text in target
    ]
    usual = usage.translations(word, target) if in_its_place else []
    if not usual or any(text in target for text in usual) or usage.is_listed(word, target):
        return None
    # If the corpus also translates this word like the other, they may be synonyms.
    examples = [example for example in usage.examples(word, target) if usual[0] not in example]
    return None if any(text in example for example in examples for text in in_its_place) else usual[0]
