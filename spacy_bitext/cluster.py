"""Running the same work as `parallel`, on the workers of a Dask scheduler.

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
from contextlib import contextmanager
from importlib.metadata import PackageNotFoundError, version
from typing import TYPE_CHECKING, Any, TypeVar
from uuid import uuid4

from threadpoolctl import threadpool_limits

from .errors import BitextError, missing_extra

if TYPE_CHECKING:
    from distributed import Client, Future

T = TypeVar("T")
R = TypeVar("R")

_CONNECT_SECONDS = 5
_SECONDS_WITHOUT_WORKERS = 60
_BATCHES_A_WORKER = 3
_KEPT_FUNCTIONS = 2

_functions: dict[str, Callable[[Any], Any]] = {}
_lock = threading.Lock()  # Sudachi's tokenisers serve one thread at a time.
_logger = logging.getLogger("distributed.worker")


@contextmanager
def connected(address: str, jobs: int) -> Iterator["Cluster"]:
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "dask") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = "nothing answers there" if isinstance(error, OSError) else "it is no address"
        raise BitextError(
            f"--scheduler {address}: {cause}. Start one with `dask scheduler`, and give the address that it "
            "prints, such as tcp://HOST:8786"
        ) from None
    with client:
        own = _installed_version()
        for worker, theirs in client.run(_installed_version, on_error="return").items():
            if theirs != own:
                found = theirs if isinstance(theirs, str) else "none"
                raise BitextError(f"the worker {worker} needs spacy-bitext {own}, and has {found}")
        yield Cluster(client, address, jobs)


class Cluster:
    def __init__(self, client: "Client", address: str, jobs: int) -> None:
        self._client, self._address = client, address
        self.jobs = jobs
        """The processes for what stays on this machine."""

    def size(self) -> int:
        return len(self._client.nthreads())

    def map(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """In order. Each worker gets `function` once."""
        from distributed import KilledWorker

        name, pending = uuid4().hex, deque["Future"]()
        try:
            # As a task and not as scattered data, so that the scheduler can give it out again.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                packed = self._client.submit(bytes, pickle.dumps(function), key=f"function-{name}")
            for number, item in enumerate(items):
                # Dask would look for tasks and keys inside any other argument.
                arguments = name.encode(), packed, pickle.dumps(item)
                pending.append(
                    self._client.submit(_run, *arguments, key=f"batch-{name}-{number}", priority=-number)
                )
                if len(pending) >= _BATCHES_A_WORKER * max(self.size(), 1):
                    yield self._result(pending.popleft())
            while pending:
                yield self._result(pending.popleft())
        except KilledWorker:
            raise BitextError(
                "One batch killed several workers in a row, perhaps for lack of memory."
            ) from None
        except (CancelledError, OSError) as error:
            if (
                self._client.status == "running"
                and not isinstance(error, CancelledError)
                and _is_local(error)
            ):
                raise
            raise BitextError(f"--scheduler {self._address}: the connection was lost") from None

    def _result(self, future: "Future") -> Any:
        last_seen = time.monotonic()
        while True:
            try:
                return pickle.loads(future.result(timeout=2))
            except TimeoutError:
                last_seen = time.monotonic() if self.size() else last_seen
            if time.monotonic() - last_seen > _SECONDS_WITHOUT_WORKERS:
                cause = f"it has had no worker for {_SECONDS_WITHOUT_WORKERS} seconds"
                raise BitextError(f"--scheduler {self._address}: {cause}. Start some with `dask worker`.")


def _is_local(error: OSError) -> bool:
    """Reading the input may fail too."""
    return error.filename is not None


def _installed_version() -> str | None:
    try:
        return version("spacy-bitext")
    except PackageNotFoundError:
        return None


def _run(name: bytes, packed: bytes, item: bytes) -> bytes:
    with _lock:
        if (key := name.decode()) not in _functions:
            for old in list(_functions)[: 1 - _KEPT_FUNCTIONS]:
                del _functions[old]
            _functions[key] = pickle.loads(packed)
            _logger.info("spacy-bitext: loaded %s (%d MB)", key, len(packed) >> 20)
        with threadpool_limits(1):
            return pickle.dumps(_functions[key](pickle.loads(item)))
