"""Literals: the parts of a plain text that are for a computer, and which a translation copies.

Some have a shape that prose never has. Others are literals only if the other side has them too.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from .codes import CLOSE, GAP, LITERAL, OPEN, PROTECTED, Code

Range = tuple[int, int]

_LATIN = "A-Za-z0-9À-ÖØ-öø-ɏ"
_NOUN = "\u30a1-\u30ff\u3400-\u9fff"
"""Katakana and kanji. A Japanese name runs up to the first hiragana."""
_URL = r"[!#-&(-;=?-_a-~]"

_DELIMITED = re.compile(
    rf"""(?P<fence>```)(?s:.){{1,2000}}?```
    | (?<!`)`(?![\s`])(?:[^`']|(?<=[(\[=,\ ])'[^`']{{0,80}}+'|'(?=\w)){{1,300}}+`(?!`)
    | (?<=\]\()[^\s()]{{1,500}}+(?=\)|\ ") | (?<=\]\[)[\w.-]{{1,60}}+(?=\])   # Markdown's link targets
    | (?P<url>(?<![A-Za-z])(?:[a-z][a-z0-9+]{{1,15}}+://|www\.|mailto:)
        (?:{_URL}|{GAP}|[À-ӿ]|(?<=[/\#=_])[{_NOUN}]++)++)
    | (?<![^\s(])/[a-z]{{3,}}+(?![\w/])
    | <[A-Za-z][\w.:|@/+-]{{0,80}}+> | <[A-Z][A-Z\ _-]{{1,40}}+>
    | (?<![\w|])\|[A-Za-z][\w-]{{0,40}}+\|(?![\w|])   # a substitution in reStructuredText
    | (?<!\w)@(?:\.[a-z]{{1,20}}+)?:(?:\([\w.-]{{1,100}}+\)|[\w.-]{{0,100}}\w)   # a link in Vue I18n
    | (?<=\])\((?:inflect|morphology):[^()]{{1,100}}+\)   # Apple's grammar agreement
    | &[A-Za-z][\w.-]{{0,40}}+;""",
    re.VERBOSE | re.ASCII,
)
_MAY_BE_DELIMITED = re.compile(r"[`\]/<|@&:]|www\.")
_TOKEN = re.compile(
    rf"""(?:[{_LATIN}_./\\:~$@\#*+|{GAP}-] | (?<=\w)->(?=\w))++
    (?:\([\w,.*&=\ '"-]{{0,60}}+\))?
    (?:\[?=(?:[{_NOUN}]++|"[^"]{{0,80}}+"|'[^']{{0,80}}+'|[!\#-&*-~{GAP}]++))?""",
    re.VERBOSE | re.ASCII,
)
# These are matched at the start of a token.
_SURE = re.compile(
    r"""(?:-\w[/|])?--[A-Za-z0-9] | -[A-Za-z](?![A-Za-z])   # options
    | [^=(]*?(?:[A-Za-z0-9]_|_[A-Za-z0-9]|\w::\w|\w->\w|\w@\w[\w-]*+\.\w)   # snake_case, scopes, addresses
    | (?:~|\.\.?)/ | /[\w.*-]++/ | [A-Za-z]:[\\/] | [^=(]*?\\[A-Za-z]   # paths
    | [\w.-]++/[\w./*-]*?\.[a-z]{1,5}+$
    | [\w.]++\(\) | \$\(?[A-Za-z_]{2} | \*\.\w | [A-Za-z][\w.-]*+=
    | [a-z]{2,}+[A-Z][a-z]   # camelCase
    | [a-z][\w/-]++(?:\.[a-z][a-z0-9-]++)++(?![\w.])   # dotted names and files
    | [A-Z]{1,8}+-?[0-9]{3,}+(?![a-z]) | 0x[0-9A-Fa-f]   # message codes""",
    re.VERBOSE | re.ASCII,
)
_IF_COPIED = re.compile(
    r"""[-/.@\#$*+~:][A-Za-z] | \$[0-9]$ | [\w-]++\|[\w-]
    | [A-Za-z0-9]*?(?:[a-z][A-Z]|[A-Z]{2}[a-z]{2})   # GitHub, IOError
    | (?!e\.g|i\.e)[\w/-]*?[A-Za-z][\w-]*+[.:][A-Za-z*]
    | [a-z][a-z0-9]*+(?:[-/+][A-Za-z0-9]|\((?!e?s\))) | [0-9]{1,3}(?:\.[0-9]{1,3}){3}""",
    re.VERBOSE | re.ASCII,
)
_QUOTED = re.compile(
    rf"""(?<![{_LATIN}])['"`‘“„‚«‹「『][\ \xa0]?(?P<text>[!\#-&(-_a-~](?:[\ !\#-&(-_a-~]{{0,78}}+(?<!\ ))?)
    [\ \xa0]?['"`’”“‘»›」』](?![{_LATIN}])""",
    re.VERBOSE,
)
_WORD = re.compile(f"[{_LATIN}_]++")
_CAPITALS = re.compile(rf"(?<![{_LATIN}_])[A-Z][A-Z0-9]++(?:-[A-Z]++)*+(?![{_LATIN}_])")
_USAGE = re.compile(
    r"(?:^|[.:] )[Uu]sage:|\[[A-Z]{2,}+(?:\]|\.\.\.)|[A-Z]{2}\.\.\.|^-[-A-Za-z]|\s--[a-z][\w-]*+\[?=[A-Z]"
)
_ACRONYM = re.compile("...?|[^AEIOUY]+")
_SHORT_ARGUMENT = re.compile(r"(?:[=\[]|-[a-z-]{0,30}[A-Za-z] |sage: )([A-Z]{2,5}+)(?![A-Za-z])")
_MAX_TOKEN_CHARACTERS = 500
"""A longer run of letters and signs with no space in it is no prose. Set by hand."""

_CODE_ELEMENTS = (
    "code|kbd|samp|tt|var|pre|codeph|codeblock|filepath|cmdname|parmname|apiname|varname|userinput|"
    "systemoutput|literal|filename|command|option|envar|function|computeroutput|xliff:g"
)
_OPENS_CODE = re.compile(
    rf"""<(?:{_CODE_ELEMENTS})[\s>]|<g\b[^>]*ctype="x-(?:html-)?(?:{_CODE_ELEMENTS})"|``$""", re.I
)
_OPENS_PROTECTED = re.compile(r"""\stranslate=["']?no\b|\bnotranslate\b""")
_PROSE_ROLE = re.compile(r":(?:guilabel|menuselection|dfn|abbr|emphasis|strong|sub|sup):")
_TAG_NAME = re.compile(r"</?([\w:.-]++)")


def enclosed_ranges(codes: Sequence[Code]) -> Iterator[tuple[str, int, int]]:
    """Yield the kind and range of each text that its tags mark as code, or as not to be changed."""
    open_tags: defaultdict[str, list[Code]] = defaultdict(list)
    for code in codes:
        if code.kind not in (OPEN, CLOSE):
            continue
        is_rest = code.form.endswith("`") if code.kind == OPEN else "`" in code.form[-3:]
        tag = None if is_rest else _TAG_NAME.match(code.form)
        stack = open_tags[tag[1].lower() if tag else "`" if "`" in code.form else ""]
        if code.kind == OPEN:
            stack.append(code)
        elif stack and (kind := _enclosed_kind(opening := stack.pop(), code)):
            yield kind, opening.start, code.start


def _enclosed_kind(opening: Code, closing: Code) -> str | None:
    if _OPENS_CODE.match(opening.form):
        return LITERAL
    if opening.form.startswith((":", "`")):
        if "<" in closing.form or _PROSE_ROLE.match(opening.form):
            return None
        # With no target of its own, the text of a reference is also the name that it refers to.
        return PROTECTED if opening.form.startswith((":term:", "`")) else LITERAL
    return PROTECTED if _OPENS_PROTECTED.search(opening.form) else None


class LiteralFinder:
    """Finds the literals of one side's plain text. The other side's finder tells what was copied."""

    def __init__(self, text: str) -> None:
        self._text = text

    def ranges(self, other: "LiteralFinder") -> Iterator[Range]:
        """Yield the range of each literal. Ranges may overlap."""
        text = self._text
        for match in _DELIMITED.finditer(text) if _MAY_BE_DELIMITED.search(text) else ():
            yield _trimmed(text, *match.span()) if match["url"] else match.span()
        for start, end in self._tokens:
            if literal := self._literal_end(start, end, other):
                yield start, literal
        for match in self._quotations:
            if other._words.issuperset(words := _WORD.findall(match["text"])) and any(
                map(_has_letter, words)
            ):
                yield match.span("text")
        # A word in quotation marks on one side may have none on the other.
        if unquoted := other._quoted_texts - self._quoted_texts:
            yield from (
                word.span() for word in _WORD.finditer(text) if word[0] in unquoted and _has_letter(word[0])
            )
        if self._is_usage or other._is_usage:
            names = self._short_arguments | other._short_arguments
            words_in_capitals = _CAPITALS.finditer(text)
            yield from (
                word.span()
                for word in words_in_capitals
                if word[0] in names or not _ACRONYM.fullmatch(word[0])
            )

    def _literal_end(self, start: int, end: int, other: "LiteralFinder") -> int | None:
        token = self._text[start:end]
        if len(token) > _MAX_TOKEN_CHARACTERS:
            return end
        # Brackets may hold a function's arguments, or a remark that has no space before it.
        name = token.partition("(")[0]
        is_call = token.endswith("()") or token in other._token_texts or "=" in name
        token = token if is_call else name
        if _SURE.match(token) or (token in other._token_texts and _IF_COPIED.match(token)):
            return start + len(token)
        return None

    @cached_property
    def _tokens(self) -> list[Range]:
        """Return the runs of ASCII that are anything but a plain word."""
        words = (match for match in _TOKEN.finditer(self._text) if not _is_plain_word(match[0]))
        return [span for word in words if (span := _trimmed(self._text, *word.span()))[0] < span[1]]

    @cached_property
    def _token_texts(self) -> set[str]:
        tokens = {self._text[start:end] for start, end in self._tokens}
        return tokens | {token.partition("(")[0] for token in tokens}

    @cached_property
    def _words(self) -> set[str]:
        return set(_WORD.findall(self._text))

    @cached_property
    def _quotations(self) -> list[re.Match[str]]:
        return list(_QUOTED.finditer(self._text))

    @cached_property
    def _quoted_texts(self) -> set[str]:
        return {match["text"] for match in self._quotations}

    @cached_property
    def _short_arguments(self) -> set[str]:
        """Return the words, such as the NUM of `-c NUM`, that would otherwise pass for acronyms."""
        return set(_SHORT_ARGUMENT.findall(self._text))

    @cached_property
    def _is_usage(self) -> bool:
        return bool(_USAGE.search(self._text))


def _has_letter(word: str) -> bool:
    return not word.isdigit()


def _is_plain_word(token: str) -> bool:
    return token.isalpha() and (token.islower() or token.istitle())


def _trimmed(text: str, start: int, end: int) -> Range:
    """Leave out the punctuation of the sentence, and Markdown's emphasis, around a token."""
    token = text[start:end]
    for mark in ("**", "*", "_"):
        if (
            len(core := token.rstrip(".,:;!?")) > 2 * len(mark)
            and core.startswith(mark)
            and core.endswith(mark)
        ):
            if not core.startswith("__"):
                start, token = start + len(mark), core[len(mark) : -len(mark)]
            break
    if token.startswith(":") and not token[1:2].isalpha():
        start, token = start + 1, token[1:]
    token = token.rstrip(".,:;!?")
    for opening, closing in ("()", "[]"):
        if token.endswith(closing) and token.count(closing) > token.count(opening):
            token = token[:-1].rstrip(".,:;!?")
    return start, start + len(token)
