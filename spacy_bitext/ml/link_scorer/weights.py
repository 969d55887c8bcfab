"""The scorer's parameters as plain data, and the ones that ship with the package."""

from importlib.resources import files
from typing import Any

import numpy as np
import srsly
from thinc.api import Model

from spacy_bitext.ml.encoder.affinities import CHANNELS
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.versioning import checked

from .network import CONTEXT

Weights = dict[str, Any]  # Arrays by the names of the parameters.

TAUGHT, CAUTIOUS, GENERAL = "taught", "ja-en", "general"
"""The shipped weights. The neural aligner has taught the first for Japanese and English. The second know only
gold links, and are slower to link sentences that do not translate each other. They serve where there are no
statistics, as in the checks, whose own weights are fitted to their links. The last know no language."""


def get_weights(model: Model) -> Weights:
    """Return a scorer's parameters."""
    return {name: model.get_param(name) for name in model.param_names}


def fits(model: Model, weights: Weights) -> bool:
    """Tell whether weights have the names and shapes of a scorer's parameters."""
    return {name: array.shape for name, array in weights.items()} == model.attrs["shapes"]


def set_weights(model: Model, weights: Weights) -> None:
    """Copy weights into a scorer, or raise `BitextError` if they do not fit."""
    if not fits(model, weights):
        raise BitextError(
            "The word aligner's weights do not fit its model. Restore the width and depth in its config."
        )
    for name, array in weights.items():
        model.set_param(name, model.ops.asarray_f(array.copy()))


def extended(model: Model, weights: Weights) -> Weights:
    """Add zero weights for the encoder, if the scorer reads one and the weights have none for it."""
    shapes = model.attrs["shapes"]
    return {CONTEXT: np.zeros(shapes[CONTEXT], np.float32), **weights} if CONTEXT in shapes else weights


def shipped_weights(model: Model, name: str) -> Weights | None:
    """Return some of the package's weights, if they fit a scorer. A neural scorer has only one set.

    They are trained on the KFTT alignments by Graham Neubig, over NICT's Kyoto corpus (both CC BY-SA 3.0).
    """
    is_neural = model.attrs["shapes"].get(CONTEXT, (0,))[0] == CHANNELS
    file = files(__package__) / f"{'neural' if is_neural else name}.msgpack"
    weights = extended(model, checked(srsly.msgpack_loads(file.read_bytes()), str(file))["weights"])
    return weights if fits(model, weights) else None


def cautious_copy(model: Model) -> Model:
    """Return a scorer like one that the `TAUGHT` weights fit, but with the `CAUTIOUS` ones."""
    other = model.copy()
    set_weights(other, shipped_weights(other, CAUTIOUS) or {})
    return other
