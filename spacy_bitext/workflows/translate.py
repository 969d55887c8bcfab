"""Translating a text file, and exporting the patterns that a translator has learned."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, cast

from spacy.language import Language

from spacy_bitext.io.text.input_file import InputFile
from spacy_bitext.lang import analysis
from spacy_bitext.lang.pipelines import load_pipeline
from spacy_bitext.pipeline.base import find_component
from spacy_bitext.pipeline.runner import chunk_texts
from spacy_bitext.pipeline.translator import TranslatorPipe
from spacy_bitext.report.translations import explanation, json_line
from spacy_bitext.structures.segment import Segment
from spacy_bitext.translate.derivation import UNKNOWN, Step, Translation
from spacy_bitext.translate.learned.export import MAX_PATTERNS, best_patterns, pattern_file
from spacy_bitext.translate.translator import Translator
from spacy_bitext.util.errors import BitextError, TooLongError, file_error
from spacy_bitext.util.executors import batches, job_count, process_map
from spacy_bitext.util.progress import logger, progress, writer

from .inputs import lines_of
from .pipelines import open_pipeline

_DEFAULT_LANGS = "en", "ja"
_LINES_A_BATCH = 50


class TranslationSummary(NamedTuple):
    """The number of translated lines, and their mean coverage and confidence."""

    lines: int
    coverage: float
    confidence: float


def translate_file(
    path: Path,
    output: Path | None,
    *,
    model: Path | None,
    patterns: Sequence[Path],
    langs: tuple[str, str] | None,
    explain: bool,
    plain: bool,
    jobs: int | None,
    encoding: str | None,
) -> TranslationSummary:
    """Translate each line of a file into `output`, or else to standard output."""
    if model:
        component = _translator_of(nlp := open_pipeline(model), model)
        if langs and langs != component.langs:
            own, asked = ",".join(component.langs), ",".join(langs)
            raise BitextError(f"{model}: the pipeline is for --langs {own}, not {asked}")
    else:
        source, target = langs or _DEFAULT_LANGS
        nlp = load_pipeline(source)
        component = cast(TranslatorPipe, nlp.add_pipe("bitext_translator", config={"lang": target}))
    component.polite &= not plain
    component.add_pattern_files(patterns)
    translator = component.translator
    if not (model or patterns or translator.grammar.has_base):
        raise BitextError(
            f"there is no base grammar for {','.join(component.langs)}; give --model or --patterns"
        )
    file = InputFile(path, encoding, (component.langs[0],) * 2)
    size = sum(1 for _ in file.lines())
    translator.prepare()

    is_json = output is not None and output.suffix.lower() == ".jsonl"
    coverage = confidence = 0.0
    work, lines = partial(_translated, translator, nlp), batches(lines_of(file), _LINES_A_BATCH)
    shows_bar = output is not None or not sys.stdout.isatty()
    with writer(output) as write, progress("Translating", size, shows_bar) as advance:
        for batch in process_map(work, lines, job_count(jobs)):
            for line, translation, warning in batch:
                if warning:
                    logger.warning(f"{line.place}: {warning}")
                if is_json:
                    write(json_line(line.source, translation, explain))
                else:
                    write(explanation(translation) if explain else f"{translation.text}\n")
                coverage, confidence = coverage + translation.coverage, confidence + translation.confidence
            advance(len(batch))
    return TranslationSummary(size, coverage / max(size, 1), confidence / max(size, 1))


def export_patterns(model: Path, output: Path | None, top: int | None) -> int:
    """Write a saved translator's best patterns in the users' notation, and return their number."""
    component = _translator_of(open_pipeline(model), model)
    if component.model is None:
        raise file_error(
            model, None, "its translator has learned nothing; use `spacy-bitext learn --translator`"
        )
    examples = component.model.examples
    patterns = best_patterns(examples, component.langs, top or MAX_PATTERNS)
    with writer(output) as write:
        write("".join(pattern_file(examples, component.langs, patterns)))
    return len(patterns)


def _translator_of(nlp: Language, folder: Path) -> TranslatorPipe:
    if (component := find_component(nlp, TranslatorPipe)) is None:
        cause = "the pipeline has no bitext_translator; make one with `spacy-bitext learn --translator`"
        raise file_error(folder, None, cause)
    return component


def _translated(
    translator: "Translator", nlp: Language, lines: list[Segment]
) -> list[tuple[Segment, Translation, str]]:
    sentences, results = {}, []
    for line in lines:
        # A line that is too long for the parser is translated without its tags.
        with suppress(TooLongError):
            sentences[line] = analysis.split(translator.grammar.langs[0], line.source)
    chunk_texts([sentence for sentence in sentences.values() if sentence.words], nlp)
    for line in lines:
        try:
            results.append((line, translator(line.source, sentences.get(line)), ""))
        except TooLongError as error:
            copy = Translation(line.source, 0.0, 0.0, Step(line.source, line.source, UNKNOWN))
            results.append((line, copy, f"copied: {error}"))
    return results
