"""The small set of weights that turns a published model into an aligner."""

import hashlib
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any, Self

import numpy as np
import srsly

from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.versioning import checked

from .checkpoint import Checkpoint
from .graph import HEAD

SIDES = "sides"
"""The name of the two vectors that mark a piece as the first sentence's or the second's."""
_LINEAR_LAYERS = (
    *(f"attention.self.{part}" for part in ("query", "key", "value")),
    *("attention.output.dense", "intermediate.dense", "output.dense"),
)


@dataclass(frozen=True, eq=False)
class Adapter:
    """Low-rank changes (LoRA, Hu et al. 2022) to the first `depth` layers of a base model, and a head.

    The head gives each word piece a vector, and after it the logit of having no link.
    """

    base: str
    """The base model's hub id or folder."""
    fingerprint: str
    depth: int
    weights: dict[str, np.ndarray]
    """In 16 bits. A linear layer's weight changes by its `up` times its `down`."""

    @classmethod
    def new(cls, base: Checkpoint, depth: int, rank: int) -> Self:
        """Return an adapter that changes nothing yet."""
        if not 0 < depth <= base.depth:
            raise BitextError(f"{base.name}: it has {base.depth} layers, so an adapter cannot have {depth}")
        width = base.config["hidden_size"]
        weights = {SIDES: np.zeros((2, width)), f"{HEAD}.weight": np.eye(width + 1, width)}
        weights[f"{HEAD}.bias"] = np.zeros(width + 1)
        for name in (f"encoder.layer.{k}.{layer}" for k in range(depth) for layer in _LINEAR_LAYERS):
            outputs, inputs = base[f"{name}.weight"].shape
            weights[f"{name}.down"] = np.random.normal(0, inputs**-0.5, (rank, inputs))
            weights[f"{name}.up"] = np.zeros((outputs, rank))
        halves = {name: array.astype(np.float16) for name, array in weights.items()}
        return cls(base.name, _fingerprint(base), depth, halves)

    def check_base(self, base: Checkpoint) -> None:
        """Raise `BitextError` if this is not the model that the adapter was trained on."""
        if _fingerprint(base) != self.fingerprint:
            raise BitextError(
                f"{base.name}: its weights are not those of {self.base}, which the aligner needs"
            )

    def tensor(self, base: Checkpoint, key: str) -> np.ndarray:
        """Return a tensor of the adapted model."""
        if key in self.weights:
            return self.weights[key].astype(np.float32)
        if (layer := key.removesuffix(".weight")) + ".up" not in self.weights:
            return base[key]
        # In 64 bits, how BLAS orders its sums cannot show in the rounded weights.
        up, down = (self.weights[f"{layer}.{part}"].astype(np.float64) for part in ("up", "down"))
        return base[key] + (up @ down).astype(np.float32)

    @cached_property
    def digest(self) -> str:
        content = [self.fingerprint, self.depth, sorted(self.weights.items())]
        return hashlib.sha256(srsly.msgpack_dumps(content)).hexdigest()[:16]

    def to_dict(self) -> dict[str, Any]:
        """Return the arguments that rebuild the adapter."""
        return {name: getattr(self, name) for name in ("base", "fingerprint", "depth", "weights")}


def _fingerprint(base: Checkpoint) -> str:
    return hashlib.sha256(base["encoder.layer.0.output.dense.weight"].tobytes()).hexdigest()[:16]


@cache
def shipped_adapter() -> Adapter:
    """Return the package's adapter, which projects/neural rebuilds. NOTICE credits its training data."""
    file = files(__package__) / "adapter.msgpack"
    return Adapter(**checked(srsly.msgpack_loads(file.read_bytes()), str(file))["adapter"])
