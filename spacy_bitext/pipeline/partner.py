"""The `bitext_partner` component."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Self

import srsly
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import load_config_from_str, load_model_from_config, load_model_from_path

from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.lang.pipelines import check_lang, load_pipeline
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.versioning import checked, versioned

from . import licenses, storage
from .base import Component, SavedState, find_component, is_pair


class Partner(SavedState, Component):
    """Analyse each Doc's translation with a pipeline for the other language.

    It reads the text in `doc._.translation`, and sets `doc._.partner` to the analysed and chunked Doc.
    The second pipeline is saved inside yours, so a loaded pipeline does not need it installed.

    Example:
        ```python
        nlp.add_pipe("bitext_partner", config={"lang": "en"})
        partner = nlp(spacy_bitext.make_pair(nlp, "猫が走る。", "The cat runs."))._.partner
        ```
    """

    def __init__(self, nlp: Language, name: str, *, lang: str | None, model: str | None) -> None:
        if lang is None:
            raise BitextError(f'\'{name}\' needs the language of the translations: config={{"lang": "en"}}')
        super().__init__(nlp, name)
        self.lang = check_lang(lang)
        self._model_name = model
        self._pipeline: Language | None = None
        self._notices: list[str] = []

    @property
    def pipeline(self) -> Language:
        """The second pipeline. It is loaded on first use, since a saved pipeline brings its own copy."""
        if self._pipeline is None:
            self._pipeline = load_pipeline(self.lang, self._model_name)
        return self._pipeline

    def annotate(self, docs: Sequence[Doc]) -> None:
        docs = list(filter(is_pair, docs))
        for doc in docs:
            # Splitting refuses a side that is too long, before any parser has spent time on it.
            analysis.check_length(storage.sentence_of(doc))
            if len(text := translation_of(doc)) > analysis.MAX_WORDS:
                analysis.split(self.lang, text)
        partners = self.parse([doc._.translation for doc in docs])
        for doc, partner, sentence in zip(
            docs, partners, analysis.from_docs(partners, self.lang), strict=True
        ):
            self.set_annotations(doc, partner, sentence)

    def parse(self, texts: Sequence[str]) -> list[Doc]:
        """Run the second pipeline on a batch of translations."""
        docs = [get_profile(self.lang).make_doc(self.pipeline, text) for text in texts]
        return list(self.pipeline.pipe(docs)) if docs else []

    def set_annotations(self, doc: Doc, partner: Doc, sentence: Sentence) -> None:
        storage.store_phrases(partner, sentence)
        storage.store_partner(doc, partner, self.lang)

    def memory_zone(self, mem: Any = None) -> AbstractContextManager[Any]:
        """Extend `nlp.memory_zone()` to the second pipeline, whose vocabulary would otherwise grow."""
        return self.pipeline.memory_zone(mem)

    def get_state(self) -> dict[str, Any]:
        return {"config": self.pipeline.config.to_str(), "pipeline": self.pipeline.to_bytes()}

    def set_state(self, state: dict[str, Any]) -> None:
        nlp = load_model_from_config(load_config_from_str(state["config"]), auto_fill=True)
        self._pipeline = nlp.from_bytes(state["pipeline"])

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the second pipeline as a folder of spaCy's own, and list the licences of both beside it."""
        Path(path).mkdir(parents=True, exist_ok=True)
        self.pipeline.to_disk(Path(path, "pipeline"))
        srsly.write_json(Path(path, "state.json"), versioned())
        licenses.write_notices(Path(path).parent, self._notices, (self.nlp, self.pipeline))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        """Load what `to_disk` saved, in this or an earlier release."""
        checked(srsly.read_json(Path(path, "state.json")), str(Path(path, "state.json")))
        self._pipeline = load_model_from_path(Path(path, "pipeline"))
        self._notices = licenses.read_notices(Path(path).parent)
        return self


def translation_of(doc: Doc) -> str:
    if not isinstance(doc._.translation, str):
        raise BitextError(
            f"doc._.translation must be a string or None, not {type(doc._.translation).__name__}."
        )
    return doc._.translation


def langs_of(component: Component) -> tuple[str, str]:
    """Return the source and target language of the pipeline that holds a component."""
    if (partner := find_component(nlp := component.nlp, Partner)) is None:
        raise storage.missing_component(component.name, storage.PARTNER)
    return str(nlp.lang), partner.lang
