"""The glosses that a dictionary has only in the plural, such as "public works" for 土木工事."""

import re
from collections import defaultdict
from collections.abc import Iterable

ANY_HEADWORD = "*"
_REMARK = re.compile(r" ?\(.*?\) ?")
_PLURAL = re.compile(r"((?:[a-z-]+ ){0,2}[a-z-]{2,}[a-rtv-z])s( of [a-z ]+)?")


def plural_entries(senses: Iterable[tuple[list[str], list[str]]]) -> dict[str, bytes]:
    """Map each plural gloss to the headwords that lack its singular, or to `ANY_HEADWORD` if all do.

    A sense is given as its headwords and its glosses.
    """
    headwords: defaultdict[str, list[str]] = defaultdict(list)
    for spellings, glosses in senses:
        for gloss in glosses:
            headwords[_REMARK.sub("", gloss) if "(" in gloss else gloss].extend(spellings)
    entries = {}
    for gloss, words in headwords.items():
        if (gloss.endswith("s") or "s of " in gloss) and (match := _PLURAL.fullmatch(gloss)):
            stems = match[1], match[1].removesuffix("e"), re.sub("ie$", "y", match[1])
            singular = set().union(*(headwords.get(stem + (match[2] or ""), ()) for stem in stems))
            if kept := set(words) - singular if singular else {ANY_HEADWORD}:
                entries[gloss] = " ".join(sorted(kept)).encode()
    return entries
