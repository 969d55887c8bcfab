"""The pipeline that a workflow runs: opening a saved one, applying options to it, and saving it."""

import re
import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

import spacy
from spacy.language import Language

from spacy_bitext.align.phrases.extended import check_threshold
from spacy_bitext.align.words.aligner import check_symmetrization
from spacy_bitext.io.text.language_tags import bare
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.pipelines import installed_model
from spacy_bitext.ml.encoder.paired import BASE_MODEL_VARIABLE, PairEncoder
from spacy_bitext.pipeline import licenses
from spacy_bitext.pipeline.base import Component, PairComponent, editable_copy, find_component
from spacy_bitext.pipeline.chunker import Chunker
from spacy_bitext.pipeline.extender import Extender
from spacy_bitext.pipeline.linker import Linker
from spacy_bitext.pipeline.partner import Partner
from spacy_bitext.pipeline.phrase_aligner import PhraseAligner
from spacy_bitext.pipeline.runner import parser_names, without_parsers
from spacy_bitext.pipeline.word_aligner import WordAlignerPipe
from spacy_bitext.structures.segment import Tags
from spacy_bitext.util.atomic import atomic_folder
from spacy_bitext.util.errors import BitextError, check_choice, file_error
from spacy_bitext.util.progress import logger

from .inputs import Paths, StrPath, path_list
from .load import METHODS, NEURAL, check_neural, load


def open_pipeline(folder: StrPath) -> Language:
    """Load a saved pipeline, or the one in a folder from `mine`."""
    if ((folder := Path(folder)) / "mine.json").is_file():
        folder /= "pipeline"
    if not (folder / "config.cfg").is_file():
        raise file_error(folder, None, "it is not a saved pipeline; make one with `spacy-bitext learn`")
    try:
        return spacy.load(folder)
    except BitextError:
        raise
    except (OSError, ValueError, KeyError) as error:
        raise file_error(folder, None, f"the pipeline cannot be loaded: {error}") from None


def pipeline_error(nlp: Language, cause: str) -> BitextError:
    """Make an error about a pipeline, which names its folder if it was saved with our components."""
    is_saved = nlp.path is not None and any(nlp.path.glob("bitext_*"))
    return file_error(cast(Path, nlp.path), None, cause) if is_saved else BitextError(cause)


def linker_of(nlp: Language) -> Linker:
    if (linker := find_component(nlp, Linker)) is None:
        raise pipeline_error(nlp, "the pipeline has no bitext_linker; make one with `spacy-bitext learn`")
    return linker


def pipeline_for(
    tags: Tags,
    given: Language | StrPath | None,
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
) -> Language:
    """Return a new pipeline, or a copy of the given one, with the options of `align_corpus` applied."""
    check_threshold(threshold)
    langs = bare(tags[0]), bare(tags[1])
    fast = check_choice("method", method, METHODS) == "statistical" or fast
    if parse and fast:
        raise BitextError("--parse goes with neither --fast nor --method statistical, which run no parser.")
    if encoder and method == "dictionary":
        raise BitextError("--encoder helps the word aligner, which --method dictionary does not use.")
    check_neural(neural, method)
    if neural and encoder:
        raise BitextError(
            f"--neural has its own encoder, so leave out --encoder. To read its base model from a folder, "
            f"set {BASE_MODEL_VARIABLE}."
        )
    needs_trees = not fast and (parse or strict or method == "dictionary")
    if given is None:
        nlp = _new(langs, method, fast or not (needs_trees or any(map(_gains_by_parsing, langs))))
    else:
        nlp = _copy(langs, given, method, fast)
        if needs_trees and not (parser_names(nlp) or parser_names(_partner_of(nlp))):
            if all(isinstance(component, Component) for _, component in nlp.pipeline):
                nlp = _with_parsers(langs, nlp)
            elif parse:
                raise pipeline_error(
                    nlp, "--parse cannot add parsers to a pipeline with components of your own"
                )
    _add_lexicons(linker_of(nlp), tags, path_list(glossaries), path_list(dictionaries))
    for _, component in nlp.components:
        if strict and isinstance(component, PhraseAligner | Extender):
            component.strict = True
        if threshold is not None and isinstance(component, Extender):
            component.threshold = threshold
    if head_final:
        _reconfigure_aligner(nlp, head_final=True)
    if encoder:
        _reconfigure_aligner(nlp, encoder={"@misc": "spacy_bitext.Encoder.v1", "name": encoder})
    aligner = find_component(nlp, WordAlignerPipe)
    if neural and aligner is None:
        raise pipeline_error(nlp, "--neural needs a pipeline that has a bitext_word_aligner")
    if neural and aligner and not isinstance(aligner.encoder, PairEncoder):
        aligner = _reconfigure_aligner(nlp, use_scorer=True, **NEURAL)
    if aligner and aligner.encoder:
        aligner.encoder.load()  # A wrong name or a failed download shows before the work begins.
    if symmetrization is not None:
        if aligner is None or not aligner.aligner.needs_statistics:
            raise BitextError("--symmetrization applies to statistical links. Add --method statistical.")
        aligner.symmetrization, aligner.use_scorer = check_symmetrization(symmetrization), False
    return nlp


def _gains_by_parsing(lang: str) -> bool:
    """Tell whether a language has a parser installed, and no rules that do about as well."""
    return get_profile(lang).predication.needs_parser and installed_model(lang) is not None


def _new(langs: tuple[str, str], method: str, fast: bool) -> Language:
    nlp = load(*langs, method=method, fast=fast)
    for lang in langs:
        if not fast and installed_model(lang) is None:
            logger.info(
                f"No parser for '{lang}' is installed, so its phrases come from tokens alone. "
                f"If spaCy has one: {get_profile(lang).install_hint}"
            )
    return nlp


def _copy(langs: tuple[str, str], given: Language | StrPath, method: str, fast: bool) -> Language:
    original = given if isinstance(given, Language) else open_pipeline(given)
    source, target = linker_of(original).langs
    if source not in (langs[0], "xx") or target != langs[1]:
        raise pipeline_error(
            original, f"the pipeline is for --langs {source},{target}, not {','.join(langs)}"
        )
    _ = _partner_of(original)  # It is loaded now, so that every copy shares it.
    nlp = without_parsers(original) if fast else editable_copy(original)
    if aligner := find_component(nlp, WordAlignerPipe):
        aligner.use_scorer &= method != "statistical"
        if method == "statistical" and isinstance(aligner.encoder, PairEncoder):
            aligner.encoder = None
        if method == "dictionary":
            nlp.remove_pipe(aligner.name)
    return nlp


def _with_parsers(langs: tuple[str, str], nlp: Language) -> Language:
    """Move what a pipeline has learned into a new one that has the parsers."""
    parsed = _new(langs, "dictionary", fast=False)
    for name, component in parsed.pipeline:
        if isinstance(component, PairComponent):
            parsed.remove_pipe(name)
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", r"\[W113\]"
        )  # It is about vectors, which these components do not read.
        for name, component in nlp.pipeline:
            if not isinstance(component, Chunker | Partner):
                parsed.add_pipe(name, source=nlp)
    return editable_copy(parsed)


def _partner_of(nlp: Language) -> Language:
    return cast(Partner, find_component(nlp, Partner)).pipeline


def _add_lexicons(linker: Linker, tags: Tags, glossaries: list[Path], dictionaries: list[Path]) -> None:
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", UserWarning)
        for path in glossaries:
            linker.add_glossary(path, tags)
        for path in dictionaries:
            linker.add_dictionary(path)
    for note in notes:
        logger.warning(note.message)


def _reconfigure_aligner(nlp: Language, **settings: Any) -> Any:
    """Replace the word aligner by one with other settings, so that a saved config has them too."""
    if (old := find_component(nlp, WordAlignerPipe)) is None:
        return None
    if "encoder" in settings and isinstance(old.encoder, PairEncoder):
        raise pipeline_error(
            nlp, "the pipeline has the neural aligner, whose encoder --encoder cannot replace"
        )
    config = {**nlp.get_pipe_config(old.name), "use_scorer": old.use_scorer, **settings}
    state = old.get_state()
    new: Any = nlp.replace_pipe(old.name, config.pop("factory"), config=config)
    if "model" in settings or (old.has_shipped_weights and not old.encoder):
        new.statistics = old.statistics
    else:
        new.set_state({**state, "encoder": None} if "encoder" in settings else state)
    return new


def fresh_component(nlp: Language, factory: str) -> Any:
    """Add one of our components, in place of an earlier one of the same name."""
    return nlp.replace_pipe(factory, factory) if nlp.has_pipe(factory) else nlp.add_pipe(factory)


def describe(nlp: Language) -> None:
    """Set the meta that `spacy package` reads: the name, requirements, licences and sources.

    spaCy sees only the requirements of the outer config. The partner's pipeline is saved inside ours, but
    the packages that it runs on are not.
    """
    from spacy.cli.package import get_third_party_dependencies

    langs, partner = linker_of(nlp).langs, _partner_of(nlp)
    needs = [f"spacy-bitext>={version('spacy-bitext')}", *get_third_party_dependencies(partner.config)]
    needs += [requirement for side in (nlp, partner) for requirement in side.meta.get("requirements", ())]
    parts = [f"{s.lang}_{s.meta['name']} {s.meta['version']}" for s in (nlp, partner) if parser_names(s)]
    licenses.add_credits(nlp, partner.meta["license"], partner.meta.get("sources") or ())
    nlp.meta = {
        "name": f"bitext_{langs[1]}",
        "version": "1.0.0",
        "description": f"Aligns the words and phrases of {' and '.join(langs)} text."
        + f" It holds {' and '.join(parts)}." * bool(parts),
        "requirements": [need for need in dict.fromkeys(needs) if not re.match("spacy[<>=]", need)],
        "license": nlp.meta["license"] or "MIT",
        "sources": nlp.meta["sources"],
    }


def check_replaceable(folder: Path) -> None:
    """Refuse a folder that holds anything but an earlier pipeline of ours, since all of it is replaced."""
    if not (names := {path.name for path in folder.iterdir()} if folder.is_dir() else set()):
        return
    if not {"config.cfg", "bitext_linker"} <= names:
        raise file_error(
            folder, None, "it holds other files, which would be lost; name a new or empty folder"
        )
    config = (folder / "config.cfg").read_text(encoding="utf-8", errors="replace")
    parts = {"config.cfg", "meta.json", "tokenizer", "vocab", licenses.NOTICES_FILE, ".DS_Store"}
    if strays := sorted(name for name in names - parts if f"[components.{name}]" not in config):
        raise file_error(
            folder, None, f"it holds {strays[0]}, which would be lost; move that, or name another folder"
        )


def save_pipeline(nlp: Language, folder: Path) -> None:
    with atomic_folder(folder) as draft:
        nlp.to_disk(draft)
