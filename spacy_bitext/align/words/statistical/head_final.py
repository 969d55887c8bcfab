"""Head-final order, which brings English close to Japanese (Isozaki et al. 2010; Izumi et al., §3.1)."""

from collections.abc import Sequence
from dataclasses import replace

from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.structures.sentence import Sentence


def head_final_orders(sentences: Sequence[Sentence]) -> list[list[int]]:
    """Return each sentence's word indices with heads after dependents, without articles and case particles.

    The tree is always the one made by rule, so that text is seen in the same order whether or not
    it is parsed.
    """
    if sentences and not get_profile(sentences[0].lang).is_head_final:
        sentences = [replace(sentence, syntax=None) for sentence in sentences]
        analysis.chunk_all(sentences)
    return list(map(_order, sentences))


def _order(sentence: Sentence) -> list[int]:
    profile = get_profile(sentence.lang)
    order = list(range(len(sentence.words)))
    if order and not profile.is_head_final:
        phrases = sentence.phrases
        children: dict[int | None, list[int]] = {}
        for k, phrase in enumerate(phrases):
            children.setdefault(phrase.parent, []).append(k)
        # Heads first and right to left, then all of it reversed.
        order, stack = [], list(children[None])
        while stack:
            k = stack.pop()
            phrase = phrases[k]
            first = phrase.content[0] if phrase.content else phrase.start
            order += [*reversed(range(phrase.start, first)), *reversed(range(first, phrase.end))]
            stack += children.get(k, ())
        order.reverse()
        if sentence.words[-1].pos == "PUNCT":
            order.sort(key=lambda i: i == len(sentence.words) - 1)
    return [i for i in order if not profile.is_case_marker_or_article(sentence.words[i])]
