"""A transformer's layers as an ONNX graph, in floats or in 8-bit integers."""

from collections.abc import Callable
from typing import Any

import numpy as np

INPUT, OUTPUT = "embeddings", "states"
HEAD = "head"
"""The name of an optional linear layer after the last."""

_MAX_WEIGHT = 63  # With all 8 bits, the sums overflow on processors that have AVX2 and no VNNI.
_MAX_ACTIVATION, _ZERO_POINT = 127, 128
_CONTRIB = "com.microsoft"  # The domain of ONNX Runtime's fused operators.


def quantized_rows(matrix: np.ndarray, limit: int) -> tuple[np.ndarray, np.ndarray]:
    """Return a matrix as integers up to `limit`, and the factor that restores each row."""
    scales = np.maximum(np.abs(matrix).max(axis=1), np.float32(1e-12)) / np.float32(limit)
    return np.rint(matrix / scales[:, None]).astype(np.int8), scales


def build_graph(
    tensor: Callable[[str], np.ndarray],
    config: dict[str, Any],
    depth: int,
    *,
    quantizes: bool = False,
    has_head: bool = False,
) -> bytes:
    """Return a model from summed embeddings to the states after `depth` layers, for inputs of one length.

    `tensor` gives the weights by their names in the `BertModel` of transformers.
    """
    graph = _Graph(tensor, config.get("layer_norm_eps", 1e-12), quantizes)
    states = graph.normalized("embeddings.LayerNorm", INPUT)
    for layer in (f"encoder.layer.{number}" for number in range(depth)):
        joint = graph.linear(
            states, *(f"{layer}.attention.self.{part}" for part in ("query", "key", "value"))
        )
        heads = config["num_attention_heads"]
        attended = graph.node("MultiHeadAttention", *graph.thirds(joint), domain=_CONTRIB, num_heads=heads)
        attended = graph.linear(attended, f"{layer}.attention.output.dense")
        states = graph.normalized(f"{layer}.attention.output.LayerNorm", graph.node("Add", attended, states))
        hidden = graph.node("Gelu", graph.linear(states, f"{layer}.intermediate.dense"), domain=_CONTRIB)
        hidden = graph.linear(hidden, f"{layer}.output.dense")
        states = graph.normalized(f"{layer}.output.LayerNorm", graph.node("Add", hidden, states))
    return graph.serialized(graph.linear(states, HEAD) if has_head else states, config["hidden_size"])


class _Graph:
    """A graph under construction. Values are known by their names."""

    def __init__(self, tensor: Callable[[str], np.ndarray], epsilon: float, quantizes: bool) -> None:
        import onnx

        self._onnx, self._tensor, self._epsilon, self._quantizes = onnx, tensor, epsilon, quantizes
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def node(self, operator: str, *inputs: str | np.ndarray | np.generic, **attributes: Any) -> str:
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        output = f"{operator} {len(self._nodes)}"
        self._nodes.append(self._onnx.helper.make_node(operator, names, [output], **attributes))
        return output

    def _constant(self, value: np.ndarray | np.generic) -> str:
        name = f"constant {len(self._constants)}"
        self._constants.append(self._onnx.numpy_helper.from_array(np.asarray(value), name))
        return name

    def thirds(self, value: str) -> list[str]:
        outputs = [f"{value} part {number}" for number in range(3)]
        self._nodes.append(self._onnx.helper.make_node("Split", [value], outputs, axis=-1))
        return outputs

    def normalized(self, name: str, value: str) -> str:
        weight, bias = self._tensor(f"{name}.weight"), self._tensor(f"{name}.bias")
        return self.node("LayerNormalization", value, weight, bias, epsilon=self._epsilon)

    def linear(self, value: str, *names: str) -> str:
        """Apply some linear layers to one value, with their outputs side by side."""
        weight, bias = (
            np.concatenate([self._tensor(f"{name}.{part}") for name in names]) for part in ("weight", "bias")
        )
        if not self._quantizes:
            return self.node("Add", self.node("MatMul", value, weight.T), bias)
        # ONNX Runtime's own dynamic quantisation has one scale for a whole batch, which would make a pair's
        # links depend on the other pairs. Here each piece has its own.
        integers, scales = quantized_rows(weight, _MAX_WEIGHT)
        peaks = self.node("ReduceMax", self.node("Abs", value), axes=[-1])
        unit, zero = np.float32(1 / _MAX_ACTIVATION), np.uint8(_ZERO_POINT)
        rounded = self.node("QuantizeLinear", self.node("Div", value, peaks), unit, zero)
        product = self.node("MatMulIntegerToFloat", rounded, integers.T, unit, scales, zero, domain=_CONTRIB)
        return self.node("Add", self.node("Mul", product, peaks), bias)

    def serialized(self, output: str, width: int) -> bytes:
        helper, floats = self._onnx.helper, self._onnx.TensorProto.FLOAT
        graph = helper.make_graph(
            [*self._nodes, helper.make_node("Identity", [output], [OUTPUT])],
            "encoder",
            [helper.make_tensor_value_info(INPUT, floats, ["batch", "pieces", width])],
            [helper.make_tensor_value_info(OUTPUT, floats, ["batch", "pieces", "width"])],
            self._constants,
        )
        opsets = [helper.make_opsetid("", 17), helper.make_opsetid(_CONTRIB, 1)]
        return helper.make_model(graph, opset_imports=opsets, ir_version=8).SerializeToString()
