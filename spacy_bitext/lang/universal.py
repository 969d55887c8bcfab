"""The five chunking rules of Aramaki et al. (§3.1), stated over Universal Dependencies.

1. Function words join the content word after them.
2. A content word ends its phrase.
3. A coordinating conjunction is a phrase by itself.
4. A compound noun is one phrase.
5. "Be" and the verb after it are one phrase.

Words that lean on what precedes them (postpositions, possessive 's, the particle of a phrasal verb,
closing punctuation) are outside these rules, and join the phrase before.
"""

from collections.abc import Callable

import numpy as np

from spacy_bitext.structures.batch import Column, PhraseArrays, SentenceBatch, flattened, owners_of
from spacy_bitext.structures.sentence import Sentence, Syntax

from .phrases import build_phrases, opening_marks

_FUNCTION_TAGS = "ADP", "AUX", "CCONJ", "DET", "PART", "PUNCT", "SCONJ", "SPACE", "SYM"
_UNSURE_TAGS = "X", "PART"
_COMPOUND_LABELS = "compound", "flat", "fixed", "goeswith", "quantmod"
_CLITIC_LABELS = "case", "mark", "aux", "cop", "det", "clf", "prt"


class _Analyses:
    """The syntax of a batch. `reach` has how many words to the right each word's head lies."""

    def __init__(self, batch: SentenceBatch, analyses: list[Syntax]) -> None:
        self.tags, self.labels = Column(s.pos for s in analyses), Column(s.deps for s in analyses)
        self.reach = flattened(s.heads for s in analyses) - batch.positions

    def labelled(self, *labels: str) -> np.ndarray:
        """Tell which words have one of these labels, or a subtype of one."""
        return self.labels.where(lambda label: label.partition(":")[0] in labels)


def chunk(batch: SentenceBatch, guess_syntax: Callable[[Sentence], Syntax]) -> PhraseArrays:
    """Return the phrases of some sentences, from their parses or else from `guess_syntax`."""
    syntax = _Analyses(batch, [sentence.syntax or guess_syntax(sentence) for sentence in batch.sentences])
    is_verb, is_punctuation = syntax.tags.among("VERB"), batch.where(lambda word: word.pos == "PUNCT")
    # Where the language knows a word's class, that is surer than a tagger on unusual text.
    content = np.where(
        is_verb | batch.where(lambda word: word.pos in _UNSURE_TAGS),
        ~syntax.tags.among(*_FUNCTION_TAGS) & ~is_punctuation,
        batch.where(lambda word: word.is_content),
    )
    hyphenated, is_conjunction = _hyphenated(batch), syntax.tags.among("CCONJ")
    stands_alone = is_conjunction & ~hyphenated & ~batch.after(hyphenated)
    seen = content.cumsum()
    leans_back = seen == seen[batch.bounds[1:][batch.owners] - 1]  # No content word follows.
    leans_back |= is_punctuation & ~is_conjunction & ~opening_marks(batch)
    leans_back |= (syntax.reach < 0) & (
        syntax.labelled(*_CLITIC_LABELS) | syntax.labels.among("compound:prt")
    )
    completes = content | stands_alone  # A phrase can end after it.
    leads = ~(completes | hyphenated | leans_back)  # It needs a content word after it.
    latest = np.maximum.accumulate(np.arange(len(content)) * (completes | leads | (batch.positions == 0)))
    continues = batch.before(content) & (_continues_compound(batch, syntax) | _follows_be(batch, syntax))
    begins = stands_alone | batch.before(completes[latest]) & (leads | content & ~hyphenated & ~continues)
    return build_phrases(
        batch, begins, content, is_verb | syntax.tags.among("AUX") & ~content, _guess_parents
    )


def _hyphenated(batch: SentenceBatch) -> np.ndarray:
    """Mark each hyphen inside a word, and the part after it."""
    is_hyphen = batch.where(lambda word: word.key == "-")
    inner = is_hyphen & batch.touches_previous & batch.after(batch.touches_previous)
    return inner | batch.before(inner) & ~is_hyphen


def _continues_compound(batch: SentenceBatch, syntax: _Analyses) -> np.ndarray:
    """Tell which words would make one compound with a content word before them."""
    is_part, is_name = syntax.labelled(*_COMPOUND_LABELS), syntax.tags.among("PROPN")
    modifies = is_part | syntax.labelled("nmod") & syntax.tags.among("NOUN", "PROPN")
    by_left = (
        batch.before(modifies & (syntax.reach > 0)) | batch.before(is_name & (syntax.reach <= 0)) & is_name
    )
    return by_left | (syntax.reach < 0) & (is_part | syntax.labelled("nummod"))


def _follows_be(batch: SentenceBatch, syntax: _Analyses) -> np.ndarray:
    """Mark each verb that only an adverb parts from its auxiliary: "is also known"."""
    among = syntax.tags.among
    return batch.before(batch.before(among("AUX") & (syntax.reach == 2)) & among("ADV")) & among("VERB")


def _guess_parents(batch: SentenceBatch, phrases: PhraseArrays) -> np.ndarray:
    """With no parser, each phrase hangs on its neighbour towards the first verb."""
    owners, roots = owners_of(phrases.bounds), np.zeros(len(batch.sentences), np.int64)
    own = np.arange(len(owners)) - phrases.bounds[owners]
    with_verb, firsts = np.unique(owners[phrases.is_verbal], return_index=True)
    roots[with_verb] = own[phrases.is_verbal][firsts]
    return np.where(own == roots[owners], -1, own + np.sign(roots[owners] - own))
