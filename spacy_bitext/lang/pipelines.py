"""Finding and loading the spaCy pipeline that analyses a language."""

import re

import spacy
from spacy.language import Language
from spacy.util import is_package
from thinc.api import Model, NumpyOps

from spacy_bitext.util.errors import BitextError

from .registry import get_profile

_UNUSED_COMPONENTS = ["ner", "senter"]
"""Nothing here reads entities, and finding them halves GiNZA's speed."""
_BATCH_SIZE, _UNPARSED_BATCH_SIZE = 32, 128
"""Parsing is no faster in larger batches, and spaCy's default of hundreds takes gigabytes. Our own
components do gain from more. Set by timing."""


def check_lang(lang: str) -> str:
    """Return a language code as it is, or raise `BitextError` if it is not one."""
    if not re.fullmatch("[a-z]{2,3}", lang):
        raise BitextError(
            f"'{lang}' is not a language code. Use two or three small letters, such as 'ja' or 'en'."
        )
    return lang


def installed_model(lang: str) -> str | None:
    """Return the name of the best pipeline that is installed for a language, if any."""
    return next((name for name in get_profile(lang).model_names if is_package(name)), None)


def load_pipeline(lang: str, model: str | None = None) -> Language:
    """Load a language's pipeline: by default the best one installed.

    `model` is a package, a folder or "blank:LANG". A language other than Japanese and English that has no
    pipeline gets only a tokeniser.
    """
    profile = get_profile(check_lang(lang))
    model = model or installed_model(lang)
    if model is None and profile.needs_model:
        raise BitextError(f"No pipeline for '{lang}' is installed. Run: {profile.install_hint}")
    if model is None or model == f"blank:{lang}":
        nlp = profile.blank()
    else:
        try:
            nlp = spacy.load(model, exclude=_UNUSED_COMPONENTS)
        except OSError:
            raise BitextError(
                f"Cannot find the pipeline '{model}': it is neither an installed package nor a folder. "
                f"Install it (for spaCy's own: python -m spacy download {model}), "
                f"or run: {profile.install_hint}"
            ) from None
    if nlp.lang not in (lang, "xx"):
        raise BitextError(f"The pipeline '{model}' is for '{nlp.lang}', not for '{lang}'.")
    nlp.batch_size = _BATCH_SIZE if nlp.pipe_names else _UNPARSED_BATCH_SIZE
    return nlp


def use_numpy_blas(nlp: Language) -> None:
    """Multiply matrices with NumPy's BLAS, which runs GiNZA about twice as fast as Thinc's own."""
    ops = NumpyOps(use_blis=False)
    for _, component in nlp.pipeline:
        model = getattr(component, "model", None)
        for layer in model.walk() if isinstance(model, Model) else ():
            if type(layer.ops) is NumpyOps:
                layer.ops = ops
