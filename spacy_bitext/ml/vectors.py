"""The word vectors that are already installed, and the relatedness that they give with no set-up."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from spacy.strings import get_string_id
from spacy.util import get_model_meta, get_package_path
from spacy.vectors import Vectors

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.pipelines import installed_model
from spacy_bitext.lang.terms import CONTENT
from spacy_bitext.lexicon import jmdict
from spacy_bitext.util.cache import Memo


class VectorRelatedness:
    """Relates two terms by the cosine of the word vectors that are installed for their language."""

    def __call__(self, lang: str, left: Sequence[str], right: Sequence[str]) -> np.ndarray:
        space = _space(lang)
        a, b = (np.array(list(map(space.vectors.__getitem__, terms))) for terms in (left, right))
        return np.minimum(np.maximum(a @ b.T, 0), 1)


def word_vectors(lang: str, words: Sequence[Sequence[str]]) -> np.ndarray | None:
    """Return a unit vector for each word's first known spelling, or zero. None if the language has none."""
    space = _space(lang)
    if space.table is None:
        return None
    vectors = [space.vector(*spellings) for spellings in words]
    return np.array([np.zeros(space.width) if v is None else v for v in vectors]).reshape(-1, space.width)


class _VectorSpace:
    """Holds a unit vector for each term of a language, or zero if none of the term's words is known."""

    def __init__(self, lang: str) -> None:
        self._profile = get_profile(lang)
        self.table = _installed_vectors(lang)
        self._uses_translations = self.table is None and lang == jmdict.LANGS[1]
        self.width: int = _space(jmdict.LANGS[0]).width if self._uses_translations else 1
        if self.table is not None:
            self.width, self._mean = self.table.shape[1], np.asarray(self.table.data).mean(axis=0)
        self.vectors: Memo[str, np.ndarray] = Memo(self._term_vector, 50_000)

    def _term_vector(self, term: str) -> np.ndarray:
        vector = self.vector(term)
        if vector is None:
            forms = self._profile.terminology.forms(self._profile.split(term))
            vectors = [self.vector(form.key, form.text) for form in forms if form.role in CONTENT]
            vector = sum((part for part in vectors if part is not None), np.zeros(self.width, np.float32))
        return _unit(vector)

    def vector(self, *spellings: str) -> np.ndarray | None:
        for spelling in spellings:
            if self._uses_translations:
                # The small English pipeline has no vectors, so a word is the mean of its translations.
                if words := jmdict.translations(spelling):
                    japanese = _space(jmdict.LANGS[0]).vectors
                    return _unit(np.sum([weight * japanese[word] for word, weight in words], axis=0))
            elif self.table is not None and (row := self.table.key2row.get(get_string_id(spelling), -1)) >= 0:
                return _unit(self.table.data[row] - self._mean)
        return None


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / (np.sqrt(vector.dot(vector)) or 1)


@cache
def _space(lang: str) -> _VectorSpace:
    return _VectorSpace(lang)


def _installed_vectors(lang: str) -> Vectors | None:
    """Read the vectors of the language's pipeline, without its networks."""
    if (name := installed_model(lang)) is None:
        return None
    package = get_package_path(name)
    meta = get_model_meta(package)
    if not meta["vectors"].get("keys", 0) > 0:
        return None
    folder = package / f"{meta['lang']}_{meta['name']}-{meta['version']}" / "vocab"
    return Vectors().from_disk(folder, exclude=["strings"])
