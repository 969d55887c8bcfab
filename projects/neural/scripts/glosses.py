"""English sentences glossed word for word into no language in particular, so that their links are known.

An encoder that sees only Japanese learns that "the" never has a link, and then misses it in Spanish. Glosses
teach it to link a function word wherever that has a counterpart. A word's glosses are the foreign words that
lie nearest to it in the base model's own embeddings.
"""

import random
import re

import numpy as np

from spacy_bitext.ml.encoder.affinities import unit_rows
from spacy_bitext.ml.encoder.checkpoint import TOKENIZER, WORD_EMBEDDINGS, Checkpoint, read_tokenizer
from spacy_bitext.structures.sentence import Sentence

# Articles have only English neighbours, so these are listed: model-written, from some of Europe's languages.
DEFINITE = [
    "le la les",
    "der die das den dem",
    "il lo la i gli",
    "el la los las",
    "o a os as",
    "de het",
    "a az",
    "ο η το",
]
INDEFINITE = ["un une", "ein eine einen", "un una uno", "un una", "um uma", "een", "egy", "ένα μια"]
SCRIPTS = {"▁[a-zà-ž]+": 6, "▁[а-я]+": 1.5, "[一-鿿]+": 1.5, "▁[^\\W\\da-zà-žа-я]+": 1}
"""What the glosses of one sentence look like, and how often."""
NEIGHBOURS, GLOSSES, MAX_WORDS = 60, 6, 24


class Glosser:
    def __init__(self, base: Checkpoint, sentences: list[Sentence]) -> None:
        tokenizer = read_tokenizer(base.paths[TOKENIZER])
        english = {word.text.lower() for sentence in sentences for word in sentence.words}
        ids = {word: tokenizer.token_to_id(f"▁{word}") for word in sorted(english) if word.isalpha()}
        words = [word for word, number in ids.items() if number is not None]
        table = base[WORD_EMBEDDINGS][: tokenizer.get_vocab_size()]
        table = unit_rows(table - table.mean(axis=0))
        self._neighbours = {}
        for start in range(0, len(words), 200):
            block = words[start : start + 200]
            for word, cosines in zip(block, table[[ids[word] for word in block]] @ table.T, strict=True):
                nearest = np.argpartition(-cosines, NEIGHBOURS)[:NEIGHBOURS]
                pieces = map(tokenizer.id_to_token, nearest[np.argsort(-cosines[nearest])].tolist())
                self._neighbours[word] = [
                    piece for piece in pieces if piece.strip("▁").lower() not in english
                ]

    def __call__(self, sentence: Sentence) -> tuple[list[str], list[tuple[int, int]]]:
        """Return the words of a gloss, and the links from the sentence's words to them."""
        [script] = random.choices(list(SCRIPTS), list(SCRIPTS.values()))
        has_articles = "a-z" in script[:6] and random.random() < 0.85
        definite, indefinite = map(str.split, random.choice(list(zip(DEFINITE, INDEFINITE, strict=True))))
        articles = {"the": definite, "a": indefinite, "an": indefinite}
        phrases = []
        for phrase in sentence.phrases:
            glossed = []
            for i, word in list(enumerate(sentence.words))[phrase.start : phrase.end]:
                if (text := word.text.lower()) in articles:
                    options = articles[text] * has_articles
                else:
                    pieces = [
                        piece for piece in self._neighbours.get(text, ()) if re.fullmatch(script, piece)
                    ]
                    options = [piece.strip("▁") for piece in pieces[:GLOSSES]] or [word.text]
                if options and (word.is_content or random.random() < 0.9):
                    glossed.append((random.choice(options), i))
            phrases.append(glossed)
        order = [word for phrase in reordered(phrases) for word in phrase]
        return [text for text, _ in order], [(i, j) for j, (_, i) in enumerate(order)]


def reordered(phrases: list[list]) -> list[list]:
    """Swap some neighbours, as a noun and its adjective swap in French, and move a few phrases far."""
    for k in range(len(phrases) - 1):
        if phrases[k] and random.random() < 0.15:
            *function_words, last = phrases[k]
            phrases[k : k + 2] = [*function_words, *phrases[k + 1]], [last]
    spread = random.choice([0, 0, 0.7, 2])
    return [phrases[k] for k in np.argsort([k + random.gauss(0, spread) for k in range(len(phrases))])]
