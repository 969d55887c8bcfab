"""Analysis of a text or a Doc into a Sentence with words, syntax and phrases."""

from collections.abc import Sequence
from itertools import accumulate, compress
from operator import add

from spacy.attrs import DEP, HEAD, IDX, LENGTH, POS
from spacy.parts_of_speech import NAMES as POS_NAMES
from spacy.tokens import Doc

from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.batch import SentenceBatch, runs_within
from spacy_bitext.structures.sentence import Intervals, Sentence, Syntax
from spacy_bitext.util.errors import TooLongError

from .registry import get_profile

MAX_WORDS = 2_000
"""The most words on one side of a pair. Alignment takes time and memory by the product of the sides."""
_MAX_CHUNKED_WORDS = 50_000  # At once. It bounds the arrays' memory.


def split(lang: str, text: str, pretokenized: bool = False) -> Sentence:
    """Return the words of one side of a pair, found with no parser."""
    profile = get_profile(lang)
    if pretokenized:
        return check_length(profile.split_tokenized(*profile.join(user_tokens(text))))
    return check_length(profile.split(text))


def split_pair(
    langs: tuple[str, str], source: str, target: str, pretokenized: bool
) -> tuple[Sentence, Sentence]:
    """Return the words of both sides of a pair, found with no parser."""
    return split(langs[0], source, pretokenized), split(langs[1], target, pretokenized)


def split_or_refuse(langs: tuple[str, str], source: str, target: str, pretokenized: bool) -> AlignedSentences:
    """Return a pair that is split and not yet aligned. One that is too long is empty, and says why."""
    try:
        return AlignedSentences(*split_pair(langs, source, target, pretokenized))
    except TooLongError as error:
        return refused(langs, str(error))


def refused(langs: tuple[str, str], reason: str) -> AlignedSentences:
    return AlignedSentences(*split_pair(langs, "", "", False), refusal=reason)


def user_tokens(text: str) -> list[str]:
    """Split pretokenised text at the ASCII space alone, since U+3000 can be a token."""
    return list(filter(None, text.split(" ")))


def user_token_places(text: str) -> Intervals:
    """Return the character offsets of the tokens of pretokenised text."""
    sizes = list(map(len, text.split(" ")))
    starts = list(compress(accumulate([size + 1 for size in sizes], initial=0), sizes))
    return Intervals(starts, list(map(add, starts, filter(None, sizes))))


def check_length(sentence: Sentence) -> Sentence:
    """Return a sentence as it is, or raise `TooLongError` if it has more than `MAX_WORDS`."""
    if len(sentence.words) > MAX_WORDS:
        raise TooLongError(
            f"the text that begins {sentence.text[:20]!r} has {len(sentence.words):,} words, and one "
            f"side of a pair may have at most {MAX_WORDS:,}. Split it into shorter segments."
        )
    return sentence


def doc_tokens(doc: Doc) -> Intervals:
    """Return the character offsets of a Doc's tokens."""
    starts, sizes = doc.to_array([IDX, LENGTH]).T.tolist()
    return Intervals(starts, list(map(add, starts, sizes)))


def from_doc(doc: Doc, lang: str | None = None) -> Sentence:
    """Return a Doc's words and phrases, using whatever its pipeline has annotated."""
    return from_docs([doc], lang)[0]


def from_docs(docs: Sequence[Doc], lang: str | None = None) -> list[Sentence]:
    """Return what `from_doc` does for each of some Docs of one language, in much less time."""
    sentences = [get_profile(lang or doc.lang_).split_tokenized(doc.text, doc_tokens(doc)) for doc in docs]
    chunk_all(sentences, docs)
    return sentences


def chunk(sentence: Sentence, parsed: Doc | None = None) -> Sentence:
    """Add phrases to a sentence. `parsed` is a Doc of the same text, in any tokens."""
    chunk_all([sentence], [parsed])
    return sentence


def chunk_all(sentences: Sequence[Sentence], parsed: Sequence[Doc | None] = ()) -> None:
    """Do what `chunk` does for each of some sentences of one language, in much less time."""
    for sentence, doc in zip(sentences, parsed, strict=False):
        if sentence.words and doc is not None and doc.has_annotation("DEP"):
            sentence.syntax = _project_syntax(sentence, doc)
    for run in runs_within([len(sentence.words) for sentence in sentences], _MAX_CHUNKED_WORDS):
        batch = SentenceBatch(sentences[run.start : run.stop])
        phrases = batch.phrase_lists(get_profile(sentences[0].lang).chunk(batch))
        for sentence, own in zip(batch.sentences, phrases, strict=True):
            sentence.phrases = own


def _project_syntax(sentence: Sentence, doc: Doc) -> Syntax:
    """Carry a parse over to our words. Of the words inside one token, the last stands for it."""
    tokens = doc_tokens(doc)
    rows = doc.to_array([POS, DEP, HEAD])
    tags, labels = rows[:, 0].tolist(), rows[:, 1].tolist()
    token_heads = [t + distance for t, distance in enumerate(rows[:, 2].astype("int64").tolist())]
    token_of_word = [tokens.overlapping(start, start + 1).start for start in sentence.intervals.starts]
    last_word = {t: i for i, t in enumerate(token_of_word)}
    syntax = Syntax([], [], [])
    for i, t in enumerate(token_of_word):
        syntax.pos.append(POS_NAMES[tags[t]] or sentence.words[i].pos)
        if last_word[t] != i:
            syntax.deps.append("compound")
            syntax.heads.append(last_word[t])
            continue
        head = token_heads[t]
        while head not in last_word and token_heads[head] != head:
            head = token_heads[head]
        syntax.deps.append(doc.vocab.strings[labels[t]])
        syntax.heads.append(last_word.get(head, i))
    profile = get_profile(sentence.lang)
    if not profile.has_lemmas and doc.has_annotation("LEMMA"):
        pairs = zip(sentence.words, token_of_word, strict=True)
        syntax = syntax._replace(
            lemmas=[doc[t].lemma_ if doc[t].text == w.text else w.text for w, t in pairs]
        )
    token_starts = profile.marked_phrase_starts(doc)
    if token_starts is None:
        return syntax
    # A mark on a token of white space passes to the next word.
    return syntax._replace(
        phrase_starts=[
            any(token_starts[a + 1 : b + 1])
            for a, b in zip([-1, *token_of_word], token_of_word, strict=False)
        ]
    )
