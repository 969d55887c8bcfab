"""The files of a BERT or RoBERTa model, from a folder or from the Hugging Face hub."""

import json
import os
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from spacy_bitext.util.cache import remove_own_folder
from spacy_bitext.util.errors import BitextError, file_error
from spacy_bitext.util.progress import logger

if TYPE_CHECKING:
    from tokenizers import Tokenizer

CONFIG, TOKENIZER, WEIGHTS = "config.json", "tokenizer.json", "model.safetensors"
WORD_EMBEDDINGS = "embeddings.word_embeddings.weight"
_PACKAGES = ("huggingface_hub", "onnx", "onnxruntime", "safetensors", "tokenizers")
_ROBERTAS = ("camembert", "roberta", "xlm-roberta")


class UnsupportedModel(BitextError):
    """A model is not in a form that runs without PyTorch."""


def has_runtime() -> bool:
    """Tell whether the `neural` extra is installed."""
    return all(map(find_spec, _PACKAGES))


def model_file(name: str, file: str) -> Path:
    """Return a file of a model's folder, or of a hub model. The hub is asked only for what is not cached."""
    if Path(name).is_dir():
        if not (path := Path(name, file)).is_file():
            raise UnsupportedModel(f"{name}: it is no model folder, since it has no {file}")
        return path
    from huggingface_hub import errors, hf_hub_download, try_to_load_from_cache

    try:
        if isinstance(cached := try_to_load_from_cache(name, file), str):
            return Path(cached)
        if file == WEIGHTS:
            logger.info(f"Downloading {name} from the Hugging Face hub. This is done once.")
        return Path(hf_hub_download(name, file))
    except (errors.HFValidationError, errors.RepositoryNotFoundError):
        raise BitextError(f"{name}: it is no model folder or hub id") from None
    except Exception as error:  # Each version of the hub's client has its own HTTP library and errors.
        if isinstance(error, errors.EntryNotFoundError) and not isinstance(error, FileNotFoundError):
            raise UnsupportedModel(f"{name}: the model has no {file}") from None
        cause = str(error.__cause__ or error).strip().partition("\n")[0][:200]
        raise BitextError(
            f"{name}: {file} could not be downloaded from the Hugging Face hub ({cause}). "
            "Check the connection and the free disk space, and run the command again."
        ) from None


def read_tokenizer(path: Path) -> "Tokenizer":
    """Read a tokeniser, less the padding and truncation that it was saved with."""
    from tokenizers import Tokenizer

    with _reading(path):
        tokenizer = Tokenizer.from_file(str(path))
    tokenizer.no_padding()
    tokenizer.no_truncation()
    return tokenizer


class Checkpoint:
    """A model's configuration, tokeniser and weights. Any other architecture is an `UnsupportedModel`."""

    def __init__(self, name: str) -> None:
        from safetensors import safe_open

        self.name = name
        with _reading(path := model_file(name, CONFIG)):
            self.config: dict[str, Any] = json.loads(path.read_bytes())
            kind, activation = self.config.get("model_type"), self.config.get("hidden_act")
        is_absolute = self.config.get("position_embedding_type", "absolute") == "absolute"
        if kind not in ("bert", *_ROBERTAS) or activation != "gelu" or not is_absolute:
            raise UnsupportedModel(f"{name}: it is no plain BERT or RoBERTa model")
        self.paths = {file: model_file(name, file) for file in (CONFIG, TOKENIZER, WEIGHTS)}
        with _reading(self.paths[WEIGHTS]):
            self._weights: Any = safe_open(self.paths[WEIGHTS], "numpy")
        self._keys = {_usual_name(key): key for key in self._weights.keys()}  # noqa: SIM118
        key = self._keys.get(WORD_EMBEDDINGS)
        if key is None or self._weights.get_slice(key).get_dtype() not in ("F16", "F32"):
            raise UnsupportedModel(f"{name}: {WEIGHTS} has no weights in 16 or 32 bits")

    @property
    def depth(self) -> int:
        return self.config["num_hidden_layers"]

    def __getitem__(self, key: str) -> np.ndarray:
        """Return a tensor by its name in the `BertModel` of transformers."""
        with _reading(self.paths[WEIGHTS]):
            return self._weights.get_tensor(self._keys[key]).astype(np.float32, copy=False)

    def positions(self) -> np.ndarray:
        """Return what is added to a piece's embedding at each place of the input."""
        first = self.config.get("pad_token_id", 1) + 1 if self.config["model_type"] in _ROBERTAS else 0
        table = self["embeddings.position_embeddings.weight"][first:]
        return table + self["embeddings.token_type_embeddings.weight"][0]


class TemporaryModel:
    """A model's files in a folder that lasts as long as this object."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="spacy-bitext-"))
        weakref.finalize(self, remove_own_folder, self.folder, os.getpid())
        for name, content in files.items():
            (self.folder / Path(name).name).write_bytes(content)


def _usual_name(key: str) -> str:
    """Drop the prefix that a model with a head has, and rename what TensorFlow named."""
    key = key.removeprefix("bert.").removeprefix("roberta.")
    return key.replace("LayerNorm.gamma", "LayerNorm.weight").replace("LayerNorm.beta", "LayerNorm.bias")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # The tokenizers library raises nothing more specific.
        raise file_error(path, None, f"it is damaged ({error}); delete it, and fetch it again") from None
