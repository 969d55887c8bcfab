"""Running a pipeline over batches of segments, which is how every workflow aligns.

The components run in their order, and through the same `process` methods as under `nlp.pipe`. Results are
written to Docs only where a component of the user's comes later and may read them.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

from spacy.language import Language
from spacy.tokens import Doc
from spacy.tokens.underscore import Underscore

from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.lang.pipelines import use_numpy_blas
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.errors import BitextError

from .base import Component, PairComponent, editable_copy, find_component, make_pair
from .chunker import Chunker
from .extender import Extender
from .linker import Linker
from .partner import Partner, translation_of
from .phrase_aligner import PhraseAligner
from .word_aligner import WordAlignerPipe

T = TypeVar("T")

_PARSER_FACTORIES = {
    *("tok2vec", "transformer", "curated_transformer", "tagger", "morphologizer", "parser", "senter", "ner"),
    *("attribute_ruler", "lemmatizer", "trainable_lemmatizer"),
    *("transformer_custom", "compound_splitter", "bunsetu_recognizer"),
}
"""The components of spaCy's and GiNZA's trained pipelines. Any other that is not ours is the user's own."""
_MAX_RECENT, _MAX_RECENT_CHARACTERS = 5000, 100
"""So many short segments are remembered, since labels and headings recur all over a memory. Set by hand."""


def parser_names(nlp: Language) -> list[str]:
    return [name for name in nlp.pipe_names if nlp.get_pipe_meta(name).factory in _PARSER_FACTORIES]


def chunk_texts(sentences: Sequence[Sentence], nlp: Language) -> None:
    """Add phrases to sentences that have no translation, with the pipeline's other components as parsers."""
    ours = [name for name, component in nlp.pipeline if isinstance(component, Component)]
    docs: Sequence[Doc | None] = [None] * len(sentences)
    if len(ours) < len(nlp.pipeline):
        use_numpy_blas(nlp)
        unparsed = [get_profile(sentence.lang).make_doc(nlp, sentence.text) for sentence in sentences]
        docs = list(nlp.pipe(unparsed, disable=ours))
    analysis.chunk_all(sentences, docs)


class _Item(NamedTuple):
    """A pair on its way through the pipeline."""

    number: int
    pair: AlignedSentences
    doc: Doc | None


class Runner:
    """Aligns batches of segments with a pipeline. It can be pickled, and so sent to workers.

    Links and phrase pairs that are not asked for are left out, unless the user's components may read them.
    """

    def __init__(
        self, nlp: Language, *, pretokenized: bool = False, with_links: bool = True, with_phrases: bool = True
    ) -> None:
        self.nlp, self.pretokenized = nlp, pretokenized
        self._recent: dict[tuple[str, str], AlignedSentences] = {}
        self._required(Chunker), self._required(PhraseAligner)
        self.partner, self.linker = self._required(Partner), self._required(Linker)
        self.langs = self.linker.langs
        self.word_aligner = self._enabled(WordAlignerPipe)
        self.sides = nlp, self.partner.pipeline
        parsers = parser_names(nlp)
        self._custom = [n for n, c in nlp.pipeline if not isinstance(c, Component) and n not in parsers]
        # Up to the user's last component, everything runs and everything is written to Docs.
        self._visible = nlp.pipe_names[: nlp.pipe_names.index(self._custom[-1]) + 1] if self._custom else []
        self._needs_docs = bool(parsers or self._custom)
        needed: tuple[type, ...] = (Chunker, Partner)
        if with_links:
            needed += (WordAlignerPipe,) if self.word_aligner else (Linker, PhraseAligner)
        if with_links and with_phrases:
            needed += PhraseAligner, Extender
        self._steps = [
            n for n, c in nlp.pipeline if n in self._visible or n in parsers or isinstance(c, needed)
        ]

    def __getstate__(self) -> tuple[dict[str, Any], Any]:
        """Send the extension attributes too, as `nlp.pipe` does, since the user's components may use them."""
        return {**vars(self), "_recent": {}}, Underscore.get_state() if self._custom else None

    def __setstate__(self, state: tuple[dict[str, Any], Any]) -> None:
        attributes, extensions = state
        vars(self).update(attributes)
        if extensions:
            Underscore.load_state(extensions)

    def _enabled(self, kind: type[T]) -> T | None:
        return next((component for _, component in self.nlp.pipeline if isinstance(component, kind)), None)

    def _required(self, kind: type[T]) -> T:
        if (component := self._enabled(kind)) is None:
            raise BitextError(
                "The pipeline lacks bitext_chunker, bitext_partner, bitext_linker or bitext_phrase_aligner."
            )
        return component

    @property
    def parses(self) -> bool:
        return any(map(parser_names, self.sides))

    def __call__(
        self, segments: Sequence[Segment], split: Sequence[AlignedSentences] = ()
    ) -> list[AlignedSentences]:
        """Align each segment. `split` has their words, if those are known.

        Unless the user's components must see every segment, one that recurs is aligned once.
        """
        if self._custom:
            return self._aligned(segments, split)
        keys = [(segment.source, segment.target) for segment in segments]
        new = {key: number for number, key in enumerate(keys) if key not in self._recent}
        aligned = self._aligned(
            [segments[k] for k in new.values()], split and [split[k] for k in new.values()]
        )
        found = dict(zip(new, aligned, strict=True))
        pairs = [found.get(key) or self._recent[key] for key in keys]
        if len(self._recent) > _MAX_RECENT:
            self._recent.clear()
        self._recent |= {
            key: pair for key, pair in found.items() if sum(map(len, key)) <= _MAX_RECENT_CHARACTERS
        }
        return pairs

    def _aligned(
        self, segments: Sequence[Segment], split: Sequence[AlignedSentences]
    ) -> list[AlignedSentences]:
        """Run the pipeline. A segment with an empty side, or one that is too long, reaches no component."""
        split = split or [
            analysis.split_or_refuse(self.langs, s.source, s.target, self.pretokenized) for s in segments
        ]
        has_aligner = self.word_aligner is not None
        results = [
            p if p.refusal else AlignedSentences(p.source, p.target, has_word_links=has_aligner)
            for p in split
        ]
        items = [
            _Item(number, pair, self._doc(pair, segment) if self._needs_docs else None)
            for number, (pair, segment) in enumerate(zip(results, segments, strict=True))
            if pair.source.words and pair.target.words
        ]
        numbers = [item.number for item in items]
        for is_ours, names in groupby(self._steps, self._is_alignment_step):
            if is_ours:
                for name in names:
                    items = self._run_ours(name, items)
            else:
                items = self._run_on_docs(list(names), items)
        aligned = {item.number: item.pair for item in items}
        for number in numbers:
            results[number] = aligned.get(number) or analysis.refused(
                self.langs, "a component of the pipeline dropped it"
            )
        return results

    def relink(self, pairs: Sequence[AlignedSentences]) -> list[AlignedSentences]:
        """Align pairs again whose sentences are already parsed and chunked."""
        relinked = [AlignedSentences(*pair.sides, refusal=pair.refusal) for pair in pairs]
        for name in self._steps:
            if isinstance(component := self.nlp.get_pipe(name), PairComponent):
                relinked = component.process(relinked)
        return relinked

    def _is_alignment_step(self, name: str) -> bool:
        return isinstance(self.nlp.get_pipe(name), Chunker | Partner | PairComponent)

    def _doc(self, pair: AlignedSentences, segment: Segment) -> Doc:
        doc = make_pair(self.nlp, pair.source.text, pair.target.text)
        doc._.document = segment.doc
        return doc

    def _run_ours(self, name: str, items: list[_Item]) -> list[_Item]:
        component: Any = self.nlp.get_pipe(name)
        is_visible = name in self._visible
        if isinstance(component, Chunker):
            analysis.chunk_all([item.pair.source for item in items], [item.doc for item in items])
            for _, pair, doc in items:
                if is_visible and doc is not None:
                    component.set_annotations(doc, pair.source)
        elif isinstance(component, Partner):
            self._run_partner(items, is_visible)
        else:
            pairs = component.process([item.pair for item in items])
            if is_visible:
                component.set_annotations([item.doc for item in items], pairs)
            items = [item._replace(pair=pair) for item, pair in zip(items, pairs, strict=True)]
        return items

    def _run_partner(self, items: list[_Item], is_visible: bool) -> None:
        partners: Sequence[Doc | None] = [None] * len(items)
        if is_visible or self.partner.pipeline.pipe_names:
            use_numpy_blas(self.partner.pipeline)
            partners = self.partner.parse([item.pair.target.text for item in items])
        analysis.chunk_all([item.pair.target for item in items], partners)
        for (_, pair, doc), partner in zip(items, partners, strict=True):
            if is_visible and doc is not None and partner is not None:
                self.partner.set_annotations(doc, partner, pair.target)

    def _run_on_docs(self, names: list[str], items: list[_Item]) -> list[_Item]:
        """Run components that know only Docs. Before the analysis, they may change texts and tokens."""
        use_numpy_blas(self.nlp)
        for is_custom, group in groupby(names, self._custom.__contains__):
            others = sorted(set(self.nlp.pipe_names) - set(group))
            docs = [item.doc for item in items if item.doc is not None]
            tokens = {item.number: _tokens(doc) for item, doc in zip(items, docs, strict=True) if is_custom}
            results = list(self.nlp.pipe(docs, disable=others))
            if len(results) != len(docs):
                by_doc = {id(item.doc): item for item in items}
                items = [by_doc[id(doc)] for doc in results if id(doc) in by_doc]
            else:
                items = [item._replace(doc=doc) for item, doc in zip(items, results, strict=True)]
            if is_custom:
                items = [self._follow_changes(item, tokens[item.number]) for item in items]
        return items

    def _follow_changes(self, item: _Item, tokens_before: list[str]) -> _Item:
        number, pair, doc = item
        if doc is None or self.pretokenized:
            return item
        if not pair.source.phrases and _tokens(doc) != tokens_before:
            source = get_profile(pair.source.lang).split_tokenized(doc.text, analysis.doc_tokens(doc))
            pair = pair._replace(source=analysis.check_length(source))
        if not pair.target.phrases and translation_of(doc) != pair.target.text:
            pair = pair._replace(target=analysis.split(pair.target.lang, doc._.translation))
        return _Item(number, pair, doc)


def _tokens(doc: Doc) -> list[str]:
    return [token.text for token in doc]


def without_parsers(nlp: Language) -> Language:
    """Copy a pipeline, with the trained components of both its languages disabled."""
    other = editable_copy(nlp)
    other.select_pipes(disable=parser_names(other))
    if partner := find_component(other, Partner):
        partner._pipeline = without_parsers(partner.pipeline)
    return other
