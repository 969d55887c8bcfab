"""`align --encoder` with no training, and the link scorer trained with an encoder and without."""

import sys
import time
from pathlib import Path

import typer
from measuring import JA_EN, WORK, Table, bitext, measured, read_lines, scores

from spacy_bitext.ml.encoder import Encoder

ENCODERS = (
    "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
    "google-bert/bert-base-multilingual-cased",
    "FacebookAI/xlm-roberta-base",
)
CONFIGS = Path(__file__).parents[3] / "configs"


def cost(name: str, pairs: Path) -> int:
    """One core's milliseconds for the two sides of a pair."""
    encoder, lines = Encoder(name), read_lines(pairs)[::5]
    encoder.pieces(["The first call builds the graph."], encoder.layer)
    began = time.process_time()
    encoder.pieces([side for line in lines for side in line.split(" ||| ")], encoder.layer)
    return round(1000 * (time.process_time() - began) / len(lines))


def main(data: Path, scorer: Path) -> None:
    table, output, valid = Table("encoders"), WORK / "encoders.pharaoh", data / "kftt/valid.ja-en"
    tests = {"ja": (valid, data / "kftt/valid.gold", JA_EN)}
    for lang in ("es", "hu", "ru"):
        dev, model = data / f"xlwa/dev.en-{lang}", WORK / f"en-{lang}"
        options = "--langs", f"en,{lang}", "--pretokenized"
        bitext("learn", dev, data / f"xlwa/train.en-{lang}", *options, "--fast", "-o", model)
        tests[lang] = dev, Path(f"{dev}.gold"), (*options, "--model", model)

    def error_rate(lang: str, *more: object) -> float:
        pairs, gold, options = tests[lang]
        bitext("align", pairs, *options, *more, "--parse", "-o", output)
        return scores(scorer, gold, output)["aer"]

    table.add("none", **{lang: error_rate(lang) for lang in tests})
    for name in ENCODERS:
        table.add(name, **{lang: error_rate(lang, "--encoder", name) for lang in tests}, ms=cost(name, valid))

    gold, trained = WORK / "gold.spacy", WORK / "trained"
    bitext("gold", data / "kftt/train.ja-en", "--links", data / "kftt/train.gold", *JA_EN[:2], "-o", gold)
    # The last model is the one scored, so the dev set chooses nothing and may be the training set.
    paths = "--paths.train", gold, "--paths.dev", gold, "--corpora.dev.limit", 5, "-o", trained
    for config, options in {
        "train_ja_en": (),
        "train_ja_en_encoder": ("--paths.encoder", ENCODERS[0]),
    }.items():
        training = measured(
            sys.executable, "-m", "spacy", "train", CONFIGS / f"{config}.cfg", *paths, *options
        )
        table.add(config, ja=error_rate("ja", "--model", trained / "model-last"), **training)


if __name__ == "__main__":
    typer.run(main)
