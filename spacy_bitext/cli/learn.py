"""`spacy-bitext learn`: save a pipeline that has learned from a corpus."""

from typing import Annotated

from spacy_bitext.util.atomic import check_output

from . import options
from .messages import summarize
from .options import flag, open_inputs, paths_in


def learn(
    inputs: options.Inputs,
    output: options.OutputFolder,
    langs: options.Langs = None,
    neural: options.Neural = False,
    parse: options.Parse = False,
    fast: options.Fast = False,
    pretokenized: options.Pretokenized = False,
    glossaries: options.Glossaries = None,
    dictionaries: options.Dictionaries = None,
    head_final: options.HeadFinal = False,
    templates: Annotated[
        bool, flag("--templates", "Also learn templates, which mark terms in new text.")
    ] = False,
    synonyms: Annotated[bool, flag("--synonyms", "Also find synonyms, to give for each token.")] = False,
    translator: Annotated[
        bool, flag("--translator", "Also learn to translate, for `translate --model`.")
    ] = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    encoder: options.Encoder = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
) -> None:
    """Learn from a corpus, and save a pipeline for `align --model` and `spacy.load`."""
    from spacy_bitext.workflows.learn import learn_pipeline
    from spacy_bitext.workflows.pipelines import check_replaceable, save_pipeline

    check_output(output, paths_in(inputs, glossaries, dictionaries), folder=True)
    check_replaceable(output)
    corpus, _ = open_inputs(inputs, langs, encoding, columns, pretokenized)
    nlp = learn_pipeline(
        corpus,
        jobs=jobs,
        templates=templates,
        synonyms=synonyms,
        translator=translator,
        neural=neural,
        parse=parse,
        fast=fast,
        glossaries=glossaries,
        dictionaries=dictionaries,
        head_final=head_final,
        encoder=encoder,
        scheduler=scheduler,
    )
    save_pipeline(nlp, output)
    summarize(f"Wrote {output}", corpus=corpus)
