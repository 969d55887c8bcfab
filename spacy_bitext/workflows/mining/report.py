"""The data of the report, put together from what the stages of `mine_corpus` return."""

import hashlib
from collections.abc import Iterable, Mapping
from itertools import groupby
from operator import attrgetter
from typing import Any

from spacy_bitext.glossary.terms import Term
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.writer import side_names
from spacy_bitext.report.browser import page
from spacy_bitext.report.browser.pairs import Shown
from spacy_bitext.synonyms.synonym import Synonym
from spacy_bitext.util.progress import by_reason
from spacy_bitext.workflows.inputs import title_of

from .products import DOUBTFUL, FILES, FINDINGS, GLOSSARY, PATTERNS, SYNONYMS


def report_parts(
    corpus: Corpus,
    size: int,
    overviews: Iterable[tuple[list[Shown], list[int], set[str]]],
    results: Mapping[str, Any],
) -> Iterable[str]:
    """Return the pieces of the page. It has a section for each product that has one of the `results`."""
    title, tags = title_of(corpus), corpus.tags
    rows, words, documents = list[Shown](), [0, 0], set[str]()
    for shown, counts, names in overviews:
        rows += shown
        words = [total + count for total, count in zip(words, counts, strict=True)]
        documents |= names
    data = {
        "size": size,
        "words": words,
        "documents": len(documents),
        "pairs": rows,
        "skipped": by_reason(corpus.skipped),
        "tags": tags,
        "header": side_names(tags),
        "pivotTags": tags[::-1],
        "corpus": hashlib.sha256(repr((title, tags)).encode()).hexdigest()[:16],
        "suspects": results.get(DOUBTFUL),
        "findings": results.get(FINDINGS),
    }
    if GLOSSARY in results:
        terms, total = list(map(Term._make, results[GLOSSARY]["shown"])), results[GLOSSARY]["total"]
        data["glossary"] = page.glossary_data(terms, FILES[GLOSSARY][0], tags) | {"total": total}
    if SYNONYMS in results:
        files = " or ".join(file for file, _ in results[SYNONYMS].values())
        data["synonyms"] = page.listed(
            _synonym_lists(stored_synonyms(results[SYNONYMS]), corpus.langs), files
        )
    if PATTERNS in results:
        data["patterns"] = page.listed(results[PATTERNS], FILES[PATTERNS][0])
    return page.page_parts(title, data)


def stored_synonyms(result: Mapping[str, Any]) -> dict[str, list[Synonym]]:
    """Return each language's synonyms from the result of their stage."""
    return {lang: [Synonym(*row) for row in rows] for lang, (_, rows) in result.items()}


def _synonym_lists(synonyms: dict[str, list[Synonym]], langs: tuple[str, str]) -> list[Any]:
    """List each word with its side, its synonyms, and the evidence for the best. Common words are first."""
    lists = []
    for lang, rows in synonyms.items():
        frequencies = {row.synonym: row.frequency for row in rows}
        for word, group in groupby(rows, attrgetter("word")):
            best, *others = group
            examples = (
                (best.example, best.example_translation),
                (best.synonym_example, best.synonym_example_translation),
            )
            entry = (
                langs.index(lang),
                word,
                [row.synonym for row in (best, *others)],
                best.pivots[:3],
                examples,
            )
            lists.append((frequencies.get(word, 0), entry))
    return [entry for _, entry in sorted(lists, key=lambda item: -item[0])]
