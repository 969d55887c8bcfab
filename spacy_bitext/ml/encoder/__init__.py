"""Transformers as evidence for word links.

`stack.py` runs a model's layers in ONNX Runtime. `Encoder` reads each sentence through a model as it was
published, and `PairEncoder` reads both sentences at once through one that an `Adapter` has taught to align.
"""

from .frozen import Encoder
from .paired import PairEncoder
from .relatedness import EncoderRelatedness

__all__ = ["Encoder", "EncoderRelatedness", "PairEncoder"]
