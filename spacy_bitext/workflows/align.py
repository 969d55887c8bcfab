"""Aligning a corpus: word links and phrase pairs for each of its segments."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path

from spacy.language import Language

from spacy_bitext.align.phrases.offsets import phrase_offsets
from spacy_bitext.align.words.aligner import WordAligner
from spacy_bitext.align.words.shards import TrainingShard, token_links
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.lang.analysis import user_token_places
from spacy_bitext.ml.link_scorer.graph import Description
from spacy_bitext.report.formats import FORMATS, TERMINAL, Format, pharaoh_lines
from spacy_bitext.structures.alignment import AlignedPair, AlignedPhrase, AlignedSentences
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Link, links_of
from spacy_bitext.structures.tokens import project_links, token_ranges, tokens_at
from spacy_bitext.util.atomic import check_output
from spacy_bitext.util.disk_list import DiskList
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.executors import process_map
from spacy_bitext.util.progress import progress, writer

from .batch_cache import BatchCache
from .first_run import prepare
from .inputs import Paths, StrPath, check_corpus_type, path_list, title_of
from .passes import Batch, Passes
from .pipelines import pipeline_for


def align_corpus(
    corpus: Corpus,
    nlp: Language | StrPath | None = None,
    jobs: int | None = None,
    *,
    method: str = "best",
    neural: bool = False,
    parse: bool = False,
    fast: bool = False,
    strict: bool = False,
    glossaries: Paths = None,
    dictionaries: Paths = None,
    threshold: float | None = None,
    symmetrization: str | None = None,
    head_final: bool = False,
    encoder: str | None = None,
    scheduler: str | None = None,
    cache: bool = True,
) -> "AlignedCorpus":
    """Align the words and phrases of every segment. The work begins when the result is first used.

    Args:
        corpus: The segments, from `read_corpus` or `Corpus.from_pairs`.
        nlp: A pipeline, or the folder of a saved one. It is run as it is, with your own components, and is
            not changed. By default a new one is built, which first learns from the corpus.
        jobs: The number of processes. By default there is one for each core.
        method: `"best"`, `"dictionary"` or `"statistical"`, as in `load`.
        neural: Whether to use the neural aligner, as in `load`.
        parse: Whether to run the parsers, which take most of the time and gain little. Without it they run
            only for `strict`, for `"dictionary"`, and for a language that has a parser and no rules.
        fast: Whether to run no parser in any case, not even those of `nlp`.
        strict: Whether phrase pairs keep to Aramaki et al.
        glossaries: Files of your terms. They guide the links, and `check_corpus` takes them as approved.
        dictionaries: JMdict XML or EDICT2 files, to use beside the bundled JMdict.
        threshold: The least score of an extended phrase pair, from 0 to 3.
        symmetrization: How statistical links join the two directions, such as `"grow-diag-final-and"`.
        head_final: Whether to count statistics with English in head-final order.
        encoder: A multilingual transformer as more evidence: a hub id or a folder.
        scheduler: The address of a Dask scheduler, whose workers then do the work.
        cache: Whether to keep the analyses in a temporary folder, so that they are made only once.

    Example:
        ```python
        aligned = align_corpus(read_corpus("memory.tmx"))
        for pair in aligned:
            print([(phrase.source, phrase.target) for phrase in pair.phrases])
        aligned.save("aligned.html")
        ```
    """
    check_corpus_type(corpus)
    glossaries, dictionaries = path_list(glossaries), path_list(dictionaries)
    if head_final and (nlp is not None or method == "dictionary"):
        raise BitextError(
            "--head-final is a way to learn, so it goes with neither --model nor --method dictionary."
        )
    pipeline = pipeline_for(
        corpus.regional_tags,
        nlp,
        method=method,
        neural=neural,
        parse=parse,
        fast=fast,
        strict=strict,
        glossaries=glossaries,
        dictionaries=dictionaries,
        threshold=threshold,
        symmetrization=symmetrization,
        head_final=head_final,
        encoder=encoder,
    )
    store = BatchCache() if cache else None
    paths = [*glossaries, *dictionaries]
    return AlignedCorpus(
        Passes(
            corpus,
            pipeline,
            learns=nlp is None,
            jobs=jobs,
            scheduler=scheduler,
            cache=store,
            lexicon_paths=paths,
        )
    )


class AlignedCorpus:
    """The result of `align_corpus`. Iterating it yields an `AlignedPair` for each segment, in order.

    It can be iterated any number of times, and given to `extract_glossary`, `check_corpus` and
    `find_synonyms`, which all share one analysis.

    Attributes:
        corpus: The corpus that is aligned.
    """

    def __init__(self, passes: Passes) -> None:
        self.passes, self.corpus = passes, passes.corpus

    def __len__(self) -> int:
        return self.passes.size

    def __repr__(self) -> str:
        return f"<AlignedCorpus of {len(self):,} {'-'.join(self.corpus.langs)} segments>"

    def __iter__(self) -> Iterator[AlignedPair]:
        prepare(self.passes)
        work = partial(aligned_pairs, self.passes.runner.pretokenized)
        return chain.from_iterable(self.passes.map(work, verdict="not aligned"))

    def save(self, path: StrPath) -> None:
        """Write a `.jsonl`, `.pharaoh` or `.html` file, as the command `align` does."""
        check_output(path := Path(path), self.passes.inputs, suffixes=FORMATS)
        self._write(path, FORMATS[path.suffix.lower()])

    def show(self) -> None:
        """Print each segment with its phrase pairs."""
        self._write(None, TERMINAL)

    def _write(self, path: Path | None, form: Format) -> None:
        passes, is_pharaoh = self.passes, form is FORMATS[".pharaoh"]
        prepare(passes)
        if is_pharaoh and self._decodes_shards():
            pieces = self._decoded_shards()
        else:
            work = partial(_rendered, form, passes.runner.pretokenized)
            pieces = passes.map(
                work, with_phrases=not is_pharaoh, verdict="not aligned", to_terminal=not path
            )
        with writer(path) as write:
            write(form.head(f"Aligned phrases: {title_of(self.corpus)}"))
            for piece in pieces:
                write(piece)
            write(form.tail)

    def _decodes_shards(self) -> bool:
        """Tell whether the links follow from the arrays that are learned from, with no second analysis."""
        if self.passes.has_statistics:
            return False
        aligner = self.passes.word_aligner.aligner
        return not aligner.needs_sentences and not (aligner.scorer and self.passes.runner.parses)

    def _decoded_shards(self) -> Iterator[str]:
        passes, descriptions = self.passes, DiskList[Description]()
        if passes.word_aligner.aligner.scorer:  # The estimate would be far too long for statistics alone.
            passes.announce()
        shards = passes.learn_statistics(describe=descriptions.append)
        passes.report_refusals(shards, "not aligned")
        work = partial(_pharaoh_lines, passes.word_aligner.aligner)
        with passes.workers() as workers, progress("Aligning", len(shards)) as advance:
            for lines in process_map(work, zip_longest(shards, descriptions), workers):
                advance(1)
                yield lines


def passes_of(corpus: AlignedCorpus | Corpus, parse: bool = False) -> Passes:
    """Return the passes of an aligned corpus. A plain corpus is aligned with the default settings."""
    return (
        corpus if isinstance(corpus, AlignedCorpus) else align_corpus(corpus, parse=parse, cache=False)
    ).passes


def _pharaoh_lines(aligner: WordAligner, item: tuple[TrainingShard, Description | None]) -> str:
    shard, description = item
    return pharaoh_lines(token_links(aligner, shard, description), shard.size)


def _rendered(form: Format, pretokenized: bool, batch: Batch) -> str:
    return "".join(map(form.render, aligned_pairs(pretokenized, batch)))


def aligned_pairs(pretokenized: bool, batch: Batch) -> list[AlignedPair]:
    """Convert a batch from our words to the tokens that the user counts in."""
    return list(map(partial(_aligned_pair, pretokenized), batch.segments, batch.pairs))


def _aligned_pair(pretokenized: bool, segment: Segment, pair: AlignedSentences) -> AlignedPair:
    source, target = (segment.source, segment.target)
    if pretokenized:
        left, right = user_token_places(source), user_token_places(target)
    else:
        left, right = (side.tokens or side.intervals for side in pair.sides)
        if not pair.refusal:
            source, target = (side.text for side in pair.sides)  # A component may have changed them.
    phrases = []
    for link in pair.phrase_links:
        a = tokens_at(pair.source, phrase_offsets(pair.source, link.source))
        b = tokens_at(pair.target, phrase_offsets(pair.target, link.target))
        texts = source[slice(*left.offsets(a.start, a.stop))], target[slice(*right.offsets(b.start, b.stop))]
        phrases.append(AlignedPhrase(*texts, link.kind, link.score, link.sufficiency, a, b))
    links, origins = _token_links(pair)
    langs = pair.source.lang, pair.target.lang
    return AlignedPair(
        source, target, links, phrases, langs, (left, right), segment.doc, origins, pair.refusal, segment
    )


def _token_links(pair: AlignedSentences) -> tuple[list[Link], list[str] | None]:
    """Return the links between tokens, and the origin of each if they come from dictionaries."""
    if pair.refusal or (pair.has_word_links and pair.source.tokens is None and pair.target.tokens is None):
        return pair.links.chosen, None
    ranges = token_ranges(pair.source), token_ranges(pair.target)
    if pair.has_word_links:
        return project_links(pair.links.chosen, *ranges), None
    origins = {
        (link.source, link.target): match.origin
        for match in sorted(pair.dictionary_links, key=lambda match: match.score)
        for link in project_links(links_of([match]), *ranges)
    }
    links = project_links(links_of(pair.dictionary_links), *ranges)
    return links, [origins[link.source, link.target] for link in links]
