"""Running the steps that follow the pass of `mine_corpus`, each once those that it needs are done."""

import pickle
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from spacy_bitext.util.executors import forks, process_map
from spacy_bitext.util.progress import progress
from spacy_bitext.util.tasks import run_tasks
from spacy_bitext.workflows.passes import Passes

from .jobs import Workbench


class Step(NamedTuple):
    """A piece of work whose result later steps can read by its `name`.

    Attributes:
        work: It gives the result, or if the step `is_job`, a function that gives it from a `Workbench`.
            That function holds all its input, so it can run on another machine.
        cost: About how many seconds it takes on one core.
        needs: The names of the steps whose results it reads. Any that is not in the plan is passed over.
    """

    name: str
    work: Callable[[], Any]
    cost: float
    needs: Sequence[str] = ()
    is_job: bool = False


class Results:
    """The results of the steps, each in a file of a temporary folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def __getitem__(self, name: str) -> Any:
        with (self._folder / f"{name}.result").open("rb") as file:
            return pickle.load(file)

    def __setitem__(self, name: str, result: Any) -> None:
        with (self._folder / f"{name}.result").open("wb") as file:
            pickle.dump(result, file)


def run_steps(
    steps: Sequence[Step], passes: Passes, bench: Workbench, results: Results, is_even: bool
) -> None:
    """Run steps that are listed after those they need. If they are `is_even`, estimate the time left."""
    total = sum(step.cost for step in steps)
    with progress("Mining", 1, is_even=is_even) as advance:

        def run_here(some: Sequence[Step]) -> None:
            numbers = {step.name: number for number, step in enumerate(some)}
            run_tasks(
                [partial(_run, step, bench, results) for step in some],
                passes.jobs if forks() else 1,
                [[numbers[name] for name in step.needs if name in numbers] for step in some],
                lambda number: advance(some[number].cost / total),
            )

        def send(jobs: Sequence[Step]) -> None:
            with passes.workers() as workers:
                answers = process_map(bench, (step.work() for step in jobs), workers)
                for result, step in zip(answers, jobs, strict=True):
                    results[step.name] = result
                    advance(step.cost / total)

        if forks() and not passes.has_cluster:
            run_here(steps)
            return
        # No process is forked while a cluster is connected, so the two kinds of step take turns.
        while steps:
            for is_job, run in ((False, run_here), (True, send)):
                ready, steps = _ready(steps, is_job)
                if ready:
                    run(ready)


def _run(step: Step, bench: Workbench, results: Results) -> None:
    results[step.name] = bench(step.work()) if step.is_job else step.work()


def _ready(steps: Sequence[Step], is_job: bool) -> tuple[list[Step], list[Step]]:
    """Part the steps of one kind that wait for none of the other kind from the rest. No job needs a job."""
    ready, rest = list[Step](), dict[str, Step]()
    for step in steps:
        if step.is_job == is_job and rest.keys().isdisjoint(step.needs):
            ready.append(step)
        else:
            rest[step.name] = step
    return ready, list(rest.values())
