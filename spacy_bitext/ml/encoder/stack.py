"""Running a transformer's layers over sequences of word pieces, in ONNX Runtime."""

from collections.abc import Callable, Sequence

import numpy as np

from .graph import INPUT, OUTPUT

_BATCH_PIECES = 400  # More would not stay in the processor's cache. Set by timing.


class Stack:
    """A graph from `build_graph`. It takes one thread, since the commands use a process for each core."""

    def __init__(self, graph: bytes) -> None:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.enable_mem_pattern = False  # It would keep a plan for each length.
        options.log_severity_level = 3
        self._session = onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])

    def __call__(self, lengths: Sequence[int], embed: Callable[[int], np.ndarray]) -> list[np.ndarray]:
        """Return the states of some sequences. `embed` gives the summed embeddings of one, by its number.

        A batch holds sequences of one length. So nothing is padded, and none affects another's states.
        """
        by_length: dict[int, list[int]] = {}
        for number, length in enumerate(lengths):
            by_length.setdefault(length, []).append(number)
        states: dict[int, np.ndarray] = {}
        for length, numbers in by_length.items():
            size = max(1, _BATCH_PIECES // length)
            for batch in (numbers[start : start + size] for start in range(0, len(numbers), size)):
                [output] = self._session.run([OUTPUT], {INPUT: np.stack(list(map(embed, batch)))})
                states.update(zip(batch, output, strict=True))
        return [states[number] for number in range(len(lengths))]
