"""Running a stream of work on the workers of a Dask scheduler.

Workers keep nothing but the loaded function. So one that dies takes no result with it that the scheduler
cannot compute again, and the corpus passes through a few batches at a time.
"""

import logging
import pickle
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeVar
from uuid import uuid4

import cloudpickle
from threadpoolctl import threadpool_limits

from .errors import BitextError, missing_extra
from .installation import code_digest

if TYPE_CHECKING:
    from distributed import Client, Future

T = TypeVar("T")
R = TypeVar("R")

_CONNECT_SECONDS = 5
_SILENT_SECONDS = 60
_TRANSFER_SECONDS = 600
_SECONDS_WITHOUT_WORKERS = 60
_BATCHES_A_WORKER = 3
_KEPT_FUNCTIONS = 2
"""A worker keeps this many loaded functions, since two runs may share it. A run removes its own."""
_HOW_TO_START = (
    "Start one with `dask scheduler`, and give the address that it prints, such as tcp://HOST:8786"
)
_PAUSED = "its workers are paused for lack of memory. Raise --memory-limit or lower --nworkers."
_NO_WORKER = f"it has had no worker for {_SECONDS_WITHOUT_WORKERS} seconds. Start some with `dask worker`."
_SAME_CODE = "Install the same commit of spacy-bitext on every machine, and restart the workers."

_functions: dict[str, Callable[[Any], Any]] = {}
_lock = threading.Lock()  # Sudachi's tokenisers serve one thread at a time.
_logger = logging.getLogger("distributed.worker")


@contextmanager
def connected(address: str) -> Iterator["Cluster"]:
    """Connect to a scheduler whose workers all run the same code as this process."""
    cluster = Cluster(client := _client(address), address)
    try:
        with cluster.talking():
            digests = client.run(code_digest, on_error="return")
        for worker, digest in digests.items():
            if digest != code_digest():
                raise BitextError(f"the worker {worker} has another spacy-bitext, or none. {_SAME_CODE}")
        yield cluster
    finally:
        with suppress(OSError):
            client.close()


def _client(address: str) -> "Client":
    try:
        import dask.config
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "dask") from None
    # A Client that fails on either of these takes long to end, and does so with tracebacks.
    scheme = address.rpartition("://")[0]
    if scheme not in ("", "tcp", "tls", "ws", "wss"):
        raise BitextError(f"--scheduler {address}: it is not a scheduler's address. {_HOW_TO_START}")
    if scheme in ("tls", "wss") and not dask.config.get("distributed.comm.tls.ca-file"):
        raise BitextError(f"--scheduler {address}: set distributed.comm.tls in Dask's configuration first")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = "nothing answers there" if isinstance(error, OSError) else "it is no address"
        raise BitextError(f"--scheduler {address}: {cause}. {_HOW_TO_START}") from None


class Cluster:
    """The workers of a Dask scheduler."""

    def __init__(self, client: "Client", address: str) -> None:
        self._client, self._address = client, address

    def size(self) -> int:
        """Count the workers that can work. Dask pauses one that is short of memory."""
        with self.talking():
            return len(
                self._client.sync(self._client.scheduler.ncores_running, callback_timeout=_SILENT_SECONDS)
            )

    def map(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """Map in order, a few items ahead. Each worker gets `function` once."""
        name, pending = uuid4().hex, deque["Future"]()
        # As a task and not as scattered data, so that the scheduler can give it out again.
        packed = self._submit(bytes, cloudpickle.dumps(function), key=f"function-{name}")
        for number, item in enumerate(items):
            # Dask would look for tasks and keys inside any argument but bytes.
            arguments = code_digest().encode(), name.encode(), packed, pickle.dumps(item)
            pending.append(self._submit(_run, *arguments, key=f"batch-{name}-{number}", priority=-number))
            if len(pending) >= _BATCHES_A_WORKER * max(self.size(), 1):
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())
        with self.talking():
            self._client.run(_forget, name, on_error="ignore")

    def _submit(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> "Future":
        with warnings.catch_warnings(), self.talking():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(function, *arguments, **options)

    @contextmanager
    def talking(self) -> Iterator[None]:
        """Turn the many ways in which a client fails without its scheduler into one error."""
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, (CancelledError, OSError)):
                raise
            raise BitextError(f"--scheduler {self._address}: the connection was lost") from None

    def _result(self, future: "Future") -> Any:
        from distributed import KilledWorker

        self._wait(future)
        try:
            with self.talking():
                packed = future.result(_TRANSFER_SECONDS)
        except KilledWorker:
            raise BitextError(
                "One batch killed several workers in a row, perhaps for lack of memory."
            ) from None
        except ImportError as error:
            raise BitextError(f"a worker cannot run spacy-bitext: {error}. {_SAME_CODE}") from None
        return pickle.loads(packed)

    def _wait(self, future: "Future") -> None:
        """Wait while there are workers. A timeout on the result would also cut off its download."""
        is_done, last_seen = threading.Event(), time.monotonic()
        with self.talking():
            future.add_done_callback(lambda _: is_done.set())
        while not is_done.wait(1):
            if self.size():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > _SECONDS_WITHOUT_WORKERS:
                with self.talking():
                    is_paused = bool(self._client.nthreads())
                raise BitextError(f"--scheduler {self._address}: {_PAUSED if is_paused else _NO_WORKER}")


def _run(digest: bytes, name: bytes, packed: bytes, item: bytes) -> bytes:
    from distributed import get_worker

    address = get_worker().address
    if digest.decode() != code_digest():  # It may have joined late.
        raise BitextError(f"the worker {address} has another spacy-bitext. {_SAME_CODE}")
    try:
        with _lock:
            function = _loaded(name.decode(), packed)
            with threadpool_limits(1):
                return pickle.dumps(function(pickle.loads(item)))
    except (ImportError, MemoryError, OSError) as error:
        raise BitextError(f"the worker {address} failed: {str(error) or type(error).__name__}") from None


def _loaded(name: str, packed: bytes) -> Callable[[Any], Any]:
    if (function := _functions.get(name)) is None:
        for old in list(_functions)[: 1 - _KEPT_FUNCTIONS]:
            _forget(old)
        function = _functions[name] = pickle.loads(packed)
        _logger.info("spacy-bitext: loaded %s (%d MB)", name, len(packed) >> 20)
    return function


def _forget(name: str) -> None:
    _functions.pop(name, None)
