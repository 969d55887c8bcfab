"""The findings of a corpus, from the occurrences of its terms."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from spacy_bitext.lexicon import Lexicon
from spacy_bitext.structures.findings import CorpusFinding
from spacy_bitext.util.errors import BitextError

from .approved import ApprovedTerms
from .findings import CheckedSegment
from .forced_choice import REASONS, forced_findings
from .lexical import LexicalEvidence
from .occurrences import OccurrenceFinder
from .relatedness import Relatedness, for_language
from .respellings import respelling_findings
from .suggestions import Suggester
from .usage import Usage
from .variants import terms_of

DEFAULT_METHOD = "best"
METHODS = (DEFAULT_METHOD, *REASONS)


def check_method(method: str) -> str:
    """Return the name of a method of selection, or raise `BitextError` if there is no such method."""
    if method not in METHODS:
        raise BitextError(f"There is no method '{method}'. Use one of: {', '.join(METHODS)}.")
    return method


class Checker:
    """Finds inconsistent terms in segments. `uses` finds the occurrences that the segments need first."""

    def __init__(
        self, langs: tuple[str, str], lexicon: Lexicon, method: str, relatedness: Relatedness
    ) -> None:
        self._method = check_method(method)
        self._lexical = LexicalEvidence(langs, lexicon)
        self._related = for_language(relatedness, langs[1])
        self.approved = ApprovedTerms(lexicon.term_pairs, self._lexical, self._related)
        self.uses = OccurrenceFinder(langs, lexicon, self.approved.listed)

    def __call__(
        self, segments: Sequence[CheckedSegment], suggests: bool = True, terms: Collection[str] | None = None
    ) -> Iterator[tuple[str, CorpusFinding]]:
        """Yield each finding after a key that tells it from the others of its document.

        Without `suggests`, the costly findings that never have edits are left out. Given the keys of some
        `terms`, so may be the findings about any others.
        """
        yield from self.approved.findings(segments)
        if self._method == DEFAULT_METHOD:
            usage = Usage(segments, self._lexical.words.__getitem__, terms)
            yield from respelling_findings(usage, self._lexical)
            if suggests:
                yield from Suggester(usage, self._lexical, self._related).findings()
            return
        documents = defaultdict(list)
        for number, segment in enumerate(segments):
            documents[segment.doc].append(number)
        for numbers in documents.values():
            found = terms_of(segments, numbers)
            yield from forced_findings(self._method, segments, found, self._lexical, self._related)
