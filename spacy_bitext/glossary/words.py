"""Words that a tokeniser cuts, made whole again: I/O, Node.js, R&D, C++, IPv6, 3D view, 2段階認証."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from itertools import chain
from typing import NamedTuple

import numpy as np

from spacy_bitext.concordance import Column, Concordance
from spacy_bitext.lang.spelling import fold

# A character for each word: a Latin word, a capital or short one, a number, or the mark itself.
_LATIN, _SHORT, _NUMBER, _OTHER = "a", "A", "0", " "
_MARKS = frozenset("/.&+#-")
# Lower-case words around a slash are alternatives, as in "read/write".
_WHOLE = re.compile(r"(?:(?<!\S)\.(?=A))?[aA0](?:[.&]?[aA0]|(?<=A)/A|(?<=A)-0)*(?:(?<=A)(?:\+\+|#))?")
_SHORTHAND = re.compile(r"[a-z](?:\.[a-z])+\.?")
_NUMBERED = re.compile("(?<![D,x-])D(?=D[NP]|[NP][NPs])")
_COMPOUND, _VERB = re.compile("(?<![NP-])[NP][NP][NP-]*"), re.compile("V|Ns?L")
_SMALL_NUMBER = re.compile(r"\d{1,2}|[一二三四五六七八九十]")
_VERSION = re.compile(r"\d+(?:\.\d+)+")
_NUMBERED_WORD = re.compile(r"\d{1,3}(?:-[a-z]+|[A-Z][A-Za-z]?)")
_MIN_LINK, _MAX_MODIFIER_DISTANCE = 0.5, 2  # Set by hand. A suffix may follow a modifier: 暗号化ボリューム.


class BestLinks(NamedTuple):
    """For each word of one side, the word that its best link goes to, or 0, and that link's probability."""

    partners: np.ndarray
    probabilities: np.ndarray


def best_links(corpus: Concordance) -> list[BestLinks]:
    """Return the best links of the source's words, and those of the target's."""
    order = np.argsort(corpus.links[:, 2], kind="stable")  # The best link is written last.
    pairs, links = np.repeat(np.arange(len(corpus)), np.diff(corpus.link_bounds))[order], corpus.links[order]
    columns = corpus.source, corpus.target
    words = [column.bounds[pairs] + links[:, side] for side, column in enumerate(columns)]
    sides = [BestLinks(np.zeros(len(c.ids), np.int32), np.zeros(len(c.ids), np.float32)) for c in columns]
    for side, best in enumerate(sides):
        best.partners[words[side]], best.probabilities[words[side]] = words[1 - side], links[:, 2] / 1000
    return sides


def with_whole_words(corpus: Concordance, links: Sequence[BestLinks]) -> Concordance:
    """Return a corpus in which the pieces of a word have the roles of one noun, and verbs have theirs."""
    result = copy(corpus)
    columns = corpus.source, corpus.target
    result.source, result.target = (
        _with_roles(
            column,
            chain(
                _roles_by_order(column, other, best),
                _support_roles(column),
                _number_roles(column),
                _piece_roles(column),
            ),
        )
        for column, other, best in zip(columns, columns[::-1], links, strict=True)
    )
    return result


def of_words(column: Column, function: Callable[..., object], dtype: type = bool) -> np.ndarray:
    """Return for each word of a column what a function gives for its form."""
    return np.array([function(form) for form in column.forms], dtype)[column.ids]


def touches_previous(column: Column) -> np.ndarray:
    """Tell for each word whether it follows another with no space between."""
    return (column.starts == np.roll(column.ends, 1)) & (column.starts > 0)


def inner_places(column: Column) -> np.ndarray:
    """Tell for each word whether it continues a whole word, so that no term begins or ends before it."""
    is_latin = of_words(column, lambda form: form.role in "NPxs-" and _kind(form.text) != _OTHER)
    return is_latin & np.roll(is_latin, 1) & touches_previous(column)


def _with_roles(column: Column, roles: Iterable[tuple[int, str]]) -> Column:
    numbers = {form: number for number, form in enumerate(column.forms)}
    ids = column.ids.copy()
    for position, role in roles:
        form = column.forms[column.ids[position]]
        if form.role == "V" and role in "NA":  # It is no longer a form of its verb.
            form = form._replace(lemma=form.text, key=fold(form.text))
        form = form._replace(role=role)
        ids[position] = numbers.setdefault(form, len(numbers))
    return column.with_forms(list(numbers), ids)


def _kind(text: str) -> str:
    folded = fold(text)
    if folded in _MARKS:
        return folded
    if not (folded.isascii() and folded.isalnum()):
        return _OTHER
    return _NUMBER if folded.isdigit() else _SHORT if text.isupper() or len(text) == 1 else _LATIN


def _piece_roles(column: Column) -> Iterator[tuple[int, str]]:
    # Each word is followed by a space, or by nothing if the next word touches it.
    codes = np.full((len(column.ids), 2), ord(_OTHER), np.uint8)
    codes[:, 0] = of_words(column, lambda form: ord(_kind(form.text)), np.uint8)
    is_kept = np.column_stack([np.ones(len(codes), bool), ~np.roll(touches_previous(column), -1)])
    words = np.nonzero(is_kept)[0]
    for match in _WHOLE.finditer(codes[is_kept].tobytes().decode()):
        if len(kinds := match[0]) > 1 and (_LATIN in kinds or _SHORT in kinds):
            start = words.item(match.start())
            span = start, start + len(kinds)
            # "cannot" is two words, and "e.g." is no noun.
            if "u" not in column.roles_at(span) and not _SHORTHAND.fullmatch(column.text_at(span)):
                role = "P" if _SHORT in kinds or "P" in column.roles_at(span) else "N"
                for k, kind in enumerate(kinds):
                    yield start + k, "-" if kind in "/.&-" and k else role


def _roles_by_order(column: Column, other: Column, best: BestLinks) -> Iterator[tuple[int, str]]:
    """Tell verbs from parts of compounds, where the translation puts its verbs last.

    A compound keeps its order in translation, while the verb of "Create Volume" goes after its object.
    """
    if other.profile.is_head_final and not column.profile.is_head_final:
        partners = np.where(best.probabilities > _MIN_LINK, best.partners, 0)
        yield from _verb_roles(column, other, partners)
        yield from _participle_roles(column, other, partners)


def _participle_roles(column: Column, other: Column, partners: np.ndarray) -> Iterator[tuple[int, str]]:
    """Find the participles that modify a noun, as in "shared folder", or are one, as "encoding" is."""
    terminology, roles = column.profile.terminology, column.roles
    is_participle = of_words(column, lambda form: form.role == "V" and terminology.is_participle(form))
    for i in np.flatnonzero(is_participle & (partners > 0)).tolist():
        place, is_noun = partners.item(i), terminology.is_verbal_noun(column.forms[column.ids.item(i)])
        if roles[i - 1] == "u" or _VERB.match(other.roles, place):
            continue
        if roles[i + 1] in "NP":
            if 0 < partners.item(i + 1) - place <= _MAX_MODIFIER_DISTANCE:
                yield i, "N" if is_noun else "A"
        elif is_noun and roles[i + 1] in "(),\nouC" and not column.follows_placeholder[i + 1]:
            yield i, "N"


def _verb_roles(column: Column, other: Column, partners: np.ndarray) -> Iterator[tuple[int, str]]:
    """Find the verbs that were taken for the first or the last word of a compound."""
    for match in _COMPOUND.finditer(column.roles):
        start, end = match.span()
        places = partners[start:end].tolist()
        if match[0][0] == "N" and places[0] > max(places[1:]):
            is_first = column.roles[start - 1] in '\n,(C"'
            if (is_first and any(places[1:])) or _VERB.match(other.roles, places[0]):
                yield start, "V"
        elif match[0][-2:] in ("NN", "PN") and places[-1] and _VERB.match(other.roles, places[-1]):
            form = column.forms[column.ids[end - 1]]
            if form.text != form.lemma:
                yield end - 1, "V"


def _support_roles(column: Column) -> Iterator[tuple[int, str]]:
    """Make auxiliaries of a support verb and its particle, so that 再起動を行う is a use of 再起動."""
    for i in np.flatnonzero(of_words(column, column.profile.terminology.is_support_verb)).tolist():
        if column.roles[i - 2 : i] in ("Nf", "sf"):
            yield from ((i - 1, "u"), (i, "u"))


def _number_roles(column: Column) -> Iterator[tuple[int, str]]:
    """Make prefixes of the numbers that begin a compound, and names of the versions inside one."""
    is_numbered = of_words(
        column, lambda form: form.role == "D" and bool(_NUMBERED_WORD.fullmatch(form.text))
    )
    yield from ((i, "x") for i in np.flatnonzero(is_numbered).tolist() if column.roles[i + 1] in "NP")
    is_version = of_words(column, lambda form: form.role == "D" and bool(_VERSION.fullmatch(form.text)))
    for i in np.flatnonzero(is_version).tolist():
        if column.roles[i - 1] == "P" and column.roles[i + 1] == "N":
            yield i, "P"
    for match in _NUMBERED.finditer(column.roles) if not column.profile.uses_spaces else ():
        first, second = column.forms_at((start := match.start(), start + 2))
        if _SMALL_NUMBER.fullmatch(first.text) and not second.text.isdigit():
            yield start, "x"
            if second.role == "D":
                yield start + 1, "N"
