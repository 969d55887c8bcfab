"""The `bitext_consistency` component."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from spacy_bitext.consistency.checker import check_method
from spacy_bitext.consistency.esa import ExplicitSemantics
from spacy_bitext.consistency.relatedness import Relatedness
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.ml.encoder import EncoderRelatedness
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.findings import CorpusFinding, SegmentEdit
from spacy_bitext.structures.segment import Segment, edit_target

from . import storage
from .base import Component, PairComponent, SavedState, add_requirement, make_pair
from .checks import Checks, Evidence, chosen_kinds
from .extensions import Edit
from .linker import Linker, linker_for
from .stored_alignment import stored_links, stored_phrase_links


class Consistency(SavedState, Component):
    """Find inconsistencies and likely faults in translations, and propose repairs.

    It sets `doc._.findings` and `doc._.repaired`, and needs `bitext_word_aligner` before it. Docs in a
    row with the same `doc._.document` are one document. The linker's glossaries give approved terms.

    Example:
        ```python
        nlp.add_pipe("bitext_consistency")
        for doc in docs:
            doc._.document = "manual"
        repaired = [doc._.repaired for doc in nlp.pipe(docs)]
        ```
    """

    def __init__(
        self,
        nlp: Language,
        name: str,
        *,
        method: str,
        relatedness: Relatedness,
        select: Sequence[str] | None = None,
        ignore: Sequence[str] = (),
    ) -> None:
        super().__init__(nlp, name)
        self.method = check_method(method)
        self.relatedness = relatedness
        chosen_kinds(method, select, ignore)  # A wrong name shows now, and not at the first Doc.
        self.select, self.ignore = select, ignore
        if isinstance(relatedness, EncoderRelatedness):
            add_requirement(nlp, relatedness.encoder.requirement)
        self._checks: dict[tuple[Lexicon, str, frozenset[str]], Checks] = {}

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Check a stream. A document is held back until it is whole, whatever `batch_size` is."""
        for _, group in groupby(stream, lambda doc: object() if doc._.document is None else doc._.document):
            docs = list(group)
            try:
                self.check(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def annotate(self, docs: Sequence[Doc]) -> None:
        self.check(docs)

    def check(self, docs: Iterable[Doc]) -> None:
        """Check aligned Docs. Those with the same `doc._.document`, or with none, are one document."""
        if not (pairs := storage.pairs_with(docs, self.name, *PairComponent.needs, storage.WORD_LINKS)):
            return
        linker = linker_for(self, pairs[0])
        checks = self._checks_for(linker)
        # The texts are read as a file's are. A segment's line is then the number of its Doc, from 1.
        texts = [(doc.text, doc._.translation, doc._.document and str(doc._.document)) for doc in pairs]
        segments = list(Corpus.from_pairs(texts, linker.langs))

        def analyse(segments: Sequence[Segment]) -> list[Evidence]:
            docs = self._aligned_docs(linker, segments, [pairs[segment.line - 1] for segment in segments])
            return checks.evidence(list(map(_aligned, docs)), segments)

        rows: list[list[Any]] = [[] for _ in pairs]
        for finding in checks(segments, analyse):
            for line, row in _rows(finding, segments):
                rows[line - 1].append(row)
        for doc, findings in zip(pairs, rows, strict=True):
            storage.store_rows(doc, storage.FINDINGS, findings)

    def _checks_for(self, linker: Linker) -> Checks:
        settings = linker.matcher.lexicon, self.method, chosen_kinds(self.method, self.select, self.ignore)
        if settings not in self._checks:
            self._checks = {settings: Checks(linker.langs, *settings, self.relatedness)}
        return self._checks[settings]

    def _aligned_docs(self, linker: Linker, segments: Sequence[Segment], docs: Sequence[Doc]) -> list[Doc]:
        """Return the segments' Docs. One whose text has codes, or has been repaired, is aligned anew."""
        nlp = linker.nlp if self.name in linker.nlp.component_names else self.nlp
        changed = {
            number: make_pair(nlp, segment.source, segment.target)
            for number, (segment, doc) in enumerate(zip(segments, docs, strict=True))
            if (segment.source, segment.target) != (doc.text, doc._.translation)
        }
        if changed:
            later = nlp.component_names[nlp.component_names.index(self.name) :]
            changed = dict(zip(changed, nlp.pipe(changed.values(), disable=later), strict=True))
        return [changed.get(number, doc) for number, doc in enumerate(docs)]

    def get_state(self) -> dict[str, Any]:
        if isinstance(self.relatedness, EncoderRelatedness):
            return {"index": None, "encoder": self.relatedness.encoder.files()}
        return {
            "index": self.relatedness.to_bytes() if isinstance(self.relatedness, ExplicitSemantics) else None
        }

    def set_state(self, state: dict[str, Any]) -> None:
        if state.get("encoder") and isinstance(self.relatedness, EncoderRelatedness):
            self.relatedness.encoder.set_files(state["encoder"])
        if state["index"] is not None and isinstance(self.relatedness, ExplicitSemantics):
            self.relatedness.from_bytes(state["index"])


def _aligned(doc: Doc) -> AlignedSentences:
    return stored_links(doc)._replace(phrase_links=stored_phrase_links(doc, storage.phrase_pairs_key(doc)))


def _rows(finding: CorpusFinding, segments: Sequence[Segment]) -> Iterator[tuple[int, list[Any]]]:
    """Yield the line of each Doc that a finding is about, with the row that the Doc stores."""
    edits, suggestions = (_written_edits(tier, segments) for tier in (finding.edits, finding.suggestions))
    term, variants, chosen = finding.term, finding.variants, finding.chosen
    kind, reason, is_proven, score = finding.kind, finding.reason, finding.is_proven, finding.score
    for line in dict.fromkeys(segments[context.segment].line for context in finding.contexts):
        own, suggested = sorted(edits[line]), sorted(suggestions[line])
        yield line, [term, variants, chosen, own, kind, reason, is_proven, suggested, score]


def _written_edits(edits: Iterable[SegmentEdit], segments: Sequence[Segment]) -> defaultdict[int, set[Edit]]:
    """Carry edits of the plain text over to the translations as they were given, by line."""
    by_line = defaultdict[int, set[Edit]](set)
    for edit in edits:
        segment = segments[edit.segment]
        if edited := edit_target(segment, [edit.patch]):
            text = segment.written[1]
            by_line[segment.line] |= {Edit(a, b, text[a:b], new) for a, b, new in edited.raw_patches}
    return by_line
