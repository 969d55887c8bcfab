"""What the components share: running in batches, finding each other, and saving their state."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from pathlib import Path
from typing import Any, Self, TypeVar
from weakref import WeakKeyDictionary

import srsly
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_bitext.lang import get_profile
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.util.errors import BitextError, file_error
from spacy_bitext.util.versioning import checked, versioned

from . import storage

T = TypeVar("T")

_pipelines: "WeakKeyDictionary[Language, None]" = WeakKeyDictionary()
"""The pipelines for which one of our components was made, oldest first."""


def make_pair(nlp: Language, source: str, translation: str) -> Doc:
    """Make an unprocessed Doc that carries its translation, ready for `nlp` or `nlp.pipe`.

    Args:
        nlp: The pipeline whose tokeniser splits the source text.
        source: The text of the Doc.
        translation: The text in the other language, which becomes `doc._.translation`.
    """
    doc = get_profile(nlp.lang).make_doc(nlp, source)
    doc._.translation = translation
    return doc


def is_pair(doc: Doc) -> bool:
    return doc._.translation is not None


def find_component(nlp: Language, kind: type[T]) -> T | None:
    """Return the pipeline's first component of this class, even if it is disabled."""
    return next((component for _, component in nlp.components if isinstance(component, kind)), None)


def add_requirement(nlp: Language, package: str) -> None:
    """List a package for `spacy package`, which does not see what a registered function imports."""
    nlp.meta["requirements"] = list(dict.fromkeys([*nlp.meta.get("requirements", ()), package]))


class Component(Pipe):
    """The base of all our components. A subclass implements `annotate`, which takes a batch of Docs."""

    def __init__(self, nlp: Language, name: str) -> None:
        self.name = name
        self._nlp = nlp
        _pipelines[nlp] = None

    @property
    def nlp(self) -> Language:
        """The newest pipeline that holds this component. `add_pipe(source=...)` shares it without a word."""
        holders = [nlp for nlp in _pipelines if any(other is self for _, other in nlp.components)]
        return holders[-1] if holders else self._nlp

    def annotate(self, docs: Sequence[Doc]) -> None:
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        """Annotate one Doc in place, and return it."""
        self.annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Annotate Docs `batch_size` at a time. A Doc that fails goes to the error handler by itself."""
        for batch in minibatch(stream, batch_size):
            yield from self._annotated(batch)

    def _annotated(self, docs: list[Doc]) -> Iterator[Doc]:
        try:
            self.annotate(docs)
        except Exception as error:
            if len(docs) == 1:
                self.get_error_handler()(self.name, self, docs, error)
                return
        else:
            yield from docs
            return
        for doc in docs:
            yield from self._annotated([doc])


class PairComponent(Component):
    """A step of alignment. A Doc with no translation passes through it untouched.

    The work is done by `process`, on plain records. `annotate` wraps it for Docs, and the workflows call
    it directly when no other component needs the Docs.
    """

    needs: tuple[str, ...] = (storage.PHRASES, storage.PARTNER)

    def process(self, pairs: Sequence[AlignedSentences]) -> list[AlignedSentences]:
        raise NotImplementedError

    def set_annotations(self, docs: Sequence[Doc], pairs: Sequence[AlignedSentences]) -> None:
        raise NotImplementedError

    def annotate(self, docs: Sequence[Doc]) -> None:
        if docs := storage.pairs_with(docs, self.name, *self.needs):
            self.set_annotations(docs, self.process(list(map(self.read, docs))))

    def read(self, doc: Doc) -> AlignedSentences:
        """Return as much of the Doc's alignment as `process` needs."""
        return AlignedSentences(*storage.sentences_of(doc))


def editable_copy(nlp: Language) -> Language:
    """Copy a pipeline so that our components can be set, added and removed. All models are shared."""
    other = _with_own_containers(nlp)
    for k, (name, component) in enumerate(nlp.components):
        if isinstance(component, Component):
            component = _with_own_containers(component)
            component._nlp = other
            other._components[k] = name, component
    return other


def _with_own_containers(original: T) -> T:
    other = copy(original)
    vars(other).update(
        {name: copy(value) for name, value in vars(other).items() if isinstance(value, dict | list | set)}
    )
    return other


class SavedState:
    """spaCy's four serialisation methods, for a component whose state is one dict of plain data."""

    name: str

    def get_state(self) -> dict[str, Any]:
        raise NotImplementedError

    def set_state(self, state: dict[str, Any]) -> None:
        raise NotImplementedError

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Serialise the component's data, with the format's version number."""
        return srsly.msgpack_dumps(versioned(**self.get_state()))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        """Load what `to_bytes` gave, in this or an earlier release."""
        try:
            state = srsly.msgpack_loads(data)
        except ValueError:
            state = None
        self.set_state(checked(state, f"The saved state of '{self.name}'"))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the component's data in a folder."""
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, "state.msgpack").write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        """Load what `to_disk` saved, in this or an earlier release."""
        file = Path(path, "state.msgpack")
        try:
            return self.from_bytes(file.read_bytes())
        except BitextError as error:
            raise file_error(file, None, str(error)) from None
