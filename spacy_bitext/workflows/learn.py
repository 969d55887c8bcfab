"""Learning a pipeline from a corpus: word statistics, and optionally templates, synonyms and a translator."""

from collections.abc import Mapping, Sequence
from functools import partial

from spacy.language import Language

from spacy_bitext.io.corpus import Corpus
from spacy_bitext.pipeline.translator import TranslatorPipe
from spacy_bitext.synonyms.counts import Counts, count_sides
from spacy_bitext.synonyms.dictionaries import INDEXES
from spacy_bitext.synonyms.synonym import Synonym
from spacy_bitext.synonyms.thesaurus import Settings, score_synonyms
from spacy_bitext.translate.learned.examples import ExampleCollector, Examples, example_of
from spacy_bitext.translate.learned.model import LearnedModel
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.progress import counted, logger, progress

from .first_run import prepare
from .inputs import Paths, StrPath, check_corpus_type
from .passes import Batch, Passes
from .pipelines import describe, fresh_component, pipeline_for
from .synonyms import sides_with_predicates


def learn_pipeline(
    corpus: Corpus,
    nlp: Language | StrPath | None = None,
    jobs: int | None = None,
    *,
    templates: bool = False,
    synonyms: bool = False,
    translator: bool = False,
    neural: bool = False,
    parse: bool = False,
    fast: bool = False,
    glossaries: Paths = None,
    dictionaries: Paths = None,
    head_final: bool = False,
    encoder: str | None = None,
    scheduler: str | None = None,
) -> Language:
    """Return a spaCy pipeline that has learned from a corpus which words translate which.

    The arguments that are not listed here are those of `align_corpus`.

    Args:
        corpus: The segments to learn from.
        nlp: A pipeline to start from, with your own components. The result is a copy that shares its models.
        templates: Whether to add `bitext_templates`, which marks terms in new text.
        synonyms: Whether to add `bitext_synonyms`, with the synonyms of both languages.
        translator: Whether to add `bitext_translator`. It holds the corpus's text.

    Example:
        ```python
        nlp = learn_pipeline(read_corpus("memory.tmx"), translator=True)
        nlp.to_disk("my_pipeline")
        ```
    """
    check_corpus_type(corpus)
    nlp = pipeline_for(
        corpus.regional_tags,
        nlp,
        neural=neural,
        parse=parse,
        fast=fast,
        glossaries=glossaries,
        dictionaries=dictionaries,
        head_final=head_final,
        encoder=encoder,
    )
    passes = Passes(corpus, nlp, learns=True, jobs=jobs, scheduler=scheduler)
    passes.require_pairs(" to learn from")
    sides = sides_with_predicates(passes.runner) if synonyms else []
    if synonyms and not sides:
        raise BitextError(f"--synonyms takes a parser for {' or '.join(corpus.langs)}")
    prepare(passes, indexes=INDEXES if synonyms else ())
    passes.report_refusals(passes.learn_statistics(synonyms or translator), "not learned from")
    learned = passes.complete - passes.refused
    if templates:
        logger.info("Learning templates")
        fresh_component(nlp, "bitext_templates").learn_from(corpus, pretokenized=corpus.request.pretokenized)
    if synonyms or translator:
        totals, examples = {corpus.langs[side]: Counts() for side in sides}, ExampleCollector()
        for counts, more in passes.map(partial(_counts_and_examples, sides, translator), with_phrases=False):
            for total, own in zip(totals.values(), counts, strict=True):
                total.add(own)
            examples.extend(more)
        if synonyms:
            add_thesaurus(
                nlp, {lang: score_synonyms(lang, [totals[lang]], None, Settings()) for lang in totals}
            )
        if translator:
            add_translator(nlp, examples.examples(), passes.jobs)
    describe(nlp)
    logger.info(f"Learned from {counted(learned, 'pair')}.")
    return nlp


def examples_in(batch: Batch) -> ExampleCollector:
    """Return what a translator learns from a batch."""
    examples = ExampleCollector()
    examples.add(
        example_of(pair, segment.verbatim)
        for segment, pair in zip(batch.segments, batch.pairs, strict=True)
        if pair.source.words and pair.target.words
    )
    return examples


def _counts_and_examples(
    sides: list[int], with_examples: bool, batch: Batch
) -> tuple[list[Counts], ExampleCollector]:
    examples = examples_in(batch) if with_examples else ExampleCollector()
    return count_sides(batch.pairs, sides), examples


def add_thesaurus(nlp: Language, synonyms: Mapping[str, Sequence[Synonym]]) -> None:
    component = fresh_component(nlp, "bitext_synonyms")
    for lang, rows in synonyms.items():
        component.add_rows(lang, [(row.word, row.synonym, row.pos) for row in rows])


def add_translator(nlp: Language, examples: Examples, jobs: int) -> TranslatorPipe:
    """Add a translator that has learned from the examples, and return it."""
    component = fresh_component(nlp, "bitext_translator")
    with progress("Tuning the translator", 1, is_even=False) as advance:
        dictionary = component.translator.grammar.words.options
        component.model = LearnedModel.learn(component.langs, examples, dictionary, jobs, advance)
    return component
