"""Text as the tokens that patterns match, and translated tokens as text again."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from spacy_bitext.io.text.markup import literal_spans
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.spelling import fold
from spacy_bitext.structures.sentence import Sentence, Word
from spacy_bitext.util.cache import Memo

WORD, NUMBER, LITERAL = range(3)

_NUMBER = re.compile(r"(?:[$€£¥]|(?<![A-Za-z\d]))\d+(?:[.,:]\d+)*(?:[%％]|(?![A-Za-z\d]))")
_CODE = re.compile(r"(?<![A-Za-z0-9])(?:[A-Z]:\\)?[A-Za-z0-9]++(?:[._\\+]++[A-Za-z0-9]++)+")
_MAY_BE_CODE, _DIGIT = re.compile(r"[._\\+][A-Za-z0-9]"), re.compile(r"\d")
_NAME = re.compile("[A-Za-z]{3}")
"""A file name, an identifier or a key such as Ctrl+S has a word in it, and "e.g" has none."""
_MARKS = str.maketrans("。、「」『』", ".,“”“”")
_CLOSING_MARKS = frozenset(".,:;!?)]”")
_ENDS_SENTENCE = frozenset(".?!。？！")
_FOLDED = Memo(fold)


class Token(NamedTuple):
    """A word, number or literal of a text, from character `start` to `end`."""

    word: Word
    key: str
    """What patterns match: it is in lower case, with contractions spelt out."""
    start: int
    end: int
    is_spaced: bool
    """Whether a space stands before it. The first token of a text has one."""
    kind: int = WORD
    tag: str = ""
    """The part of speech that a tagger gave it."""

    @property
    def text(self) -> str:
        return self.word.text

    @property
    def needs_translation(self) -> bool:
        """Whether it is a word, and so neither a mark nor something to copy."""
        return self.kind == WORD and self.word.pos != "PUNCT"


def tokenize(
    lang: str, text: str, tagged: Sentence | None = None, split: Sentence | None = None
) -> list[Token]:
    """Split a text, keeping each number, placeholder, tag, address or identifier as one token.

    `tagged` is the same text, parsed, and gives the tokens their tags. `split` is a sentence that is
    at hand, whose words serve if it has this text and there is nothing to keep whole.
    """
    literals = literal_spans(text)
    if _MAY_BE_CODE.search(text):
        literals += [m.span() for m in _CODE.finditer(_blanked(text, literals)) if _NAME.search(m[0])]
    numbers = [m.span() for m in _NUMBER.finditer(_blanked(text, literals))] if _DIGIT.search(text) else []
    rest = _blanked(text, literals + numbers)
    sentence = (
        split if split and split.text == rest and split.tokens is None else get_profile(lang).split(rest)
    )
    places = zip(sentence.words, sentence.intervals.starts, sentence.intervals.ends, strict=True)
    pieces = [(start, end, word, WORD) for word, start, end in places]
    for kind, pos, spans in ((NUMBER, "NUM", numbers), (LITERAL, "SYM", literals)):
        pieces += [(a, b, Word(text[a:b], text[a:b], pos, True, text[a:b]), kind) for a, b in spans]
    tags = (
        dict(zip(tagged.intervals.starts, tagged.syntax.pos, strict=True)) if tagged and tagged.syntax else {}
    )
    pieces.sort(key=itemgetter(0))
    keys = [word.text if kind == LITERAL else _FOLDED[word.text] for _, _, word, kind in pieces]
    return [
        Token(word, key, start, end, start == 0 or text[start - 1].isspace(), kind, tags.get(start, ""))
        for (start, end, word, kind), key in zip(
            pieces, get_profile(lang).inflection.expand_contractions(keys), strict=True
        )
    ]


def _blanked(text: str, spans: Sequence[tuple[int, int]]) -> str:
    for start, end in spans:
        text = text[:start] + " " * (end - start) + text[end:]
    return text


def sentence_bounds(tokens: Sequence[Token], max_tokens: int) -> list[tuple[int, int]]:
    """Return where each sentence starts and ends. One that is too long is cut, at a mark if it has one."""
    bounds = [0]
    for i in range(1, len(tokens)):
        before, token = tokens[i - 1], tokens[i]
        is_ended = before.text in _ENDS_SENTENCE and token.word.pos != "PUNCT"
        if is_ended and (not before.text.isascii() or (token.is_spaced and token.text[0].isupper())):
            bounds.append(i)
        elif i - bounds[-1] == max_tokens:
            marks = [k + 1 for k in range(i - max_tokens // 2, i) if tokens[k].word.pos == "PUNCT"]
            bounds.append(max(marks, default=i))
    return list(zip(bounds, [*bounds[1:], len(tokens)], strict=True))


def as_piece(token: Token) -> str:
    """Return a token as a piece of output, which begins with a space if the token had one before it."""
    return " " * token.is_spaced + token.text


def copied(token: Token, langs: tuple[str, str]) -> str:
    """Return a token as a piece of output in the target language, which may need spaces around it."""
    source, target = map(get_profile, langs)
    if source.uses_spaces or not target.uses_spaces:
        return as_piece(token)
    text = (
        token.text if token.kind == LITERAL else unicodedata.normalize("NFKC", token.text).translate(_MARKS)
    )
    return " " * (text not in _CLOSING_MARKS) + text


def joined(lang: str, pieces: Iterable[str]) -> str:
    """Join pieces, each with a space if it begins with one. Japanese keeps those inside Latin text."""
    text, uses_spaces = "", get_profile(lang).uses_spaces
    for piece in filter(None, pieces):
        bare = piece.lstrip(" ")
        is_spaced = bare != piece and text[-1:] != "“" and (uses_spaces or (text[-1:] + bare[:1]).isascii())
        text += (
            " " * bool(text and (is_spaced or (uses_spaces and _is_latin(text[-1:]) and _is_latin(bare[:1]))))
            + bare
        )
    return text


def _is_latin(character: str) -> bool:
    return character.isalpha() and unicodedata.name(character, "").startswith("LATIN")
