"""PyTorch, for the models that ONNX Runtime cannot be given. It works with transformers 4 and 5."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from spacy_bitext.util.errors import BitextError, missing_extra

TOKENIZER_CONFIG = "tokenizer_config.json"
GENERIC_TOKENIZERS = "PreTrainedTokenizerFast", "TokenizersBackend"
"""The names of the generic class in transformers 4 and 5. Both versions know the first."""


class OtherModel:
    """Any model that transformers can load, with a fast tokeniser."""

    def __init__(self, name: str) -> None:
        try:
            import torch
            from transformers import AutoModel, AutoTokenizer, PreTrainedTokenizerFast, __version__
        except ImportError:
            raise missing_extra("An encoder", "transformers") from None
        options = {"torch_dtype" if __version__.startswith("4.") else "dtype": torch.float32}
        try:
            self._tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
            self._model = AutoModel.from_pretrained(name, trust_remote_code=False, **options).eval()
        except (OSError, ValueError, KeyError, TypeError) as error:
            cause = str(error).strip().partition("\n")[0]
            raise BitextError(f"{name}: it is no model folder or hub id: {cause}") from None
        if not self._tokenizer.is_fast:
            raise BitextError(f"{name}: its tokeniser gives no offsets; it must be a fast one")
        self.tokenizer, config = self._tokenizer.backend_tokenizer, self._model.config
        self.tokenizer.no_padding()
        self.tokenizer.no_truncation()
        self.depth, self.width = config.num_hidden_layers, config.hidden_size
        self.is_generic = type(self._tokenizer) is PreTrainedTokenizerFast
        self.limits = self._tokenizer.model_max_length, getattr(config, "max_position_embeddings", None)

    def states(self, inputs: Sequence[list[int]], layer: int) -> list[np.ndarray]:
        import torch

        with torch.inference_mode(), _one_thread():
            outputs = (self._model(torch.tensor([ids]), output_hidden_states=True) for ids in inputs)
            return [output.hidden_states[layer][0].numpy() for output in outputs]

    def files(self) -> dict[str, bytes]:
        with tempfile.TemporaryDirectory() as folder:
            self._tokenizer.save_pretrained(folder)
            self._model.save_pretrained(folder, safe_serialization=True, max_shard_size="1900MB")
            files = {file.name: file.read_bytes() for file in sorted(Path(folder).iterdir())}
        old, new = (f'"{name}"'.encode() for name in GENERIC_TOKENIZERS)
        return files | {TOKENIZER_CONFIG: files[TOKENIZER_CONFIG].replace(new, old)}


@contextmanager
def _one_thread() -> Iterator[None]:
    """Keep PyTorch to one thread. Commands use processes, and on a busy machine threads mostly wait."""
    import torch

    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)
