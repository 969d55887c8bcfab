"""The first run on a machine, which indexes the dictionaries on some cores while another compiles kernels."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

from spacy_bitext.io.corpus import Corpus
from spacy_bitext.lexicon import jmdict
from spacy_bitext.util.cache import cache_folder, is_writable
from spacy_bitext.util.tasks import Task, run_tasks

from .load import load
from .passes import Passes
from .pipelines import linker_of

Rehearsal = Callable[[Corpus], object]
"""A function that runs a workflow on a toy corpus, in one process, so that its kernels are compiled."""

_WORDS = ("Open", "Close", "Delete"), ("backup", "network", "audit"), ("folder", "server", "report")
_NAME = "清水寺", "Seisui Temple"  # It is matched by its readings.


def prepare(passes: Passes, rehearsal: Rehearsal | None = None, indexes: Sequence[str] = ()) -> None:
    """Fill the caches that a workflow needs, if they are empty. Otherwise each is filled in its turn.

    `indexes` names those of JMdict that the workflow needs besides the aligner's.
    """
    linker = passes.runner.linker
    if passes.jobs == 1 or not linker.use_jmdict or sorted(linker.langs) != sorted(jmdict.LANGS):
        return
    missing = [name for name in dict.fromkeys([jmdict.BY_HEADWORD, *indexes]) if not jmdict.is_indexed(name)]
    if missing and is_writable(cache_folder()):
        tasks: list[Task] = [
            partial(jmdict.build_indexes, names) for names in _in_groups(missing, passes.jobs)
        ]
        tasks.insert(1, partial(_compile_kernels, passes.runner.word_aligner is not None, rehearsal))
        run_tasks(tasks, passes.jobs)


def _in_groups(names: Sequence[str], jobs: int) -> list[list[str]]:
    """Share out the indexes among all jobs but the one that compiles. Those of a group read JMdict once."""
    if jobs <= 2:
        return [list(names)]
    small = [name for name in names if name != jmdict.BY_HEADWORD]
    groups = [[name for name in names if name not in small], *(small[k :: jobs - 2] for k in range(jobs - 2))]
    return list(filter(None, groups))


def _compile_kernels(scores_links: bool, rehearsal: Rehearsal | None) -> None:
    nlp = load(*jmdict.LANGS, fast=True, method="best" if scores_links else "dictionary")
    linker_of(nlp).use_jmdict = False
    pairs = [(text := " ".join(words) + ".", text) for words in product(*_WORDS)]
    for _ in Passes(Corpus.from_pairs([*pairs, _NAME], jmdict.LANGS), nlp, learns=True, jobs=1).map(len):
        pass
    if rehearsal:
        # This pair of languages has no dictionary to wait for.
        rehearsal(Corpus.from_pairs(pairs, ("en", "xx")))
