"""Running a few long tasks side by side, each in a process of its own that Ctrl-C stops at once."""

import logging
import multiprocessing
import pickle
import traceback
from collections.abc import Callable, Collection, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any

import cloudpickle
from threadpoolctl import threadpool_limits

from .errors import BitextError
from .executors import KILLED, become_worker, forks, process_context
from .progress import logger

Task = Callable[[], object]


def run_tasks(
    tasks: Sequence[Task],
    jobs: int,
    needs: Sequence[Collection[int]] = (),
    on_done: Callable[[int], object] = lambda number: None,
) -> None:
    """Start the tasks in order, `jobs` at a time. They leave their results in files, and show no progress.

    The first error stops them all, and is raised here.

    Args:
        tasks: The functions to run.
        jobs: The most processes at a time. With one, the tasks run in this process.
        needs: For each task, the numbers of the earlier ones that it waits for. Later ones may pass it.
        on_done: What to call with the number of each task that ends.
    """
    if jobs == 1 or len(tasks) < 2 or multiprocessing.current_process().daemon:
        for number, task in enumerate(tasks):
            with threadpool_limits(1):  # As in a worker, since BLAS rounds otherwise with more threads.
                task()
            on_done(number)
        return
    context, waiting, done = process_context(), list(range(len(tasks))), set[int]()
    running: dict[Any, tuple[Any, int]] = {}  # Each process and its task, by the pipe that it reports on.
    receiver: Any
    try:
        while waiting or running:
            ready = [number for number in waiting if not needs or done.issuperset(needs[number])]
            for number in ready[: jobs - len(running)]:
                waiting.remove(number)
                receiver, sender = context.Pipe(duplex=False)
                work = tasks[number] if forks() else cloudpickle.dumps(tasks[number])
                process = context.Process(target=_run, args=(work, sender))
                process.start()
                running[receiver] = process, number
                sender.close()
            for receiver in wait(list(running)):
                try:
                    error = receiver.recv()
                except EOFError:
                    error = BitextError(KILLED)
                process, number = running.pop(receiver)
                process.join()
                receiver.close()
                if error:
                    raise error
                done.add(number)
                on_done(number)
    finally:
        for receiver, (process, _) in running.items():
            process.terminate()
            process.join()
            receiver.close()


def _run(task: Task | bytes, sender: Connection) -> None:
    become_worker()
    logger.setLevel(max(logger.getEffectiveLevel(), logging.WARNING))
    try:
        (pickle.loads(task) if isinstance(task, bytes) else task)()
    except Exception as error:
        error.add_note(traceback.format_exc())
        sender.send(error)
    else:
        sender.send(None)
