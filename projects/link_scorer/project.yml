title: "A Japanese-English link scorer from gold links alone"
description: >-
  Rebuilds spacy_bitext/ml/link_scorer/ja-en.msgpack, which serves where there are no statistics, from
  the KFTT training links and
  100,000 Kyoto pairs, in about a quarter of an hour. docs/benchmarks.md says where the data is
  from and how its folder is laid out; `--vars.data FOLDER` points at it.

vars:
  data: "assets"

# `spacy project assets` checks that each is in the folder `data`, and names the source of any that is not.
assets:
  - dest: "${vars.data}/kftt"
    description: "Graham Neubig's KFTT word alignments (CC BY-SA 3.0), from https://github.com/hamzaabamboo/sentence-alignment-visualizer"
  - dest: "${vars.data}/kyoto"
    description: "NICT's Kyoto Wikipedia corpus (CC BY-SA 3.0), from https://github.com/venali/BilingualCorpus"

directories: ["work"]

workflows:
  all:
    - gold
    - train
    - calibrate

commands:
  - name: gold
    help: "Convert the gold links."
    script:
      - "python -m spacy_bitext gold ${vars.data}/kftt/train.ja-en --links ${vars.data}/kftt/train.gold --langs ja,en -o work/train.spacy"
    deps: ["${vars.data}/kftt/train.ja-en", "${vars.data}/kftt/train.gold"]
    outputs: ["work/train.spacy"]

  - name: train
    help: "Train several large scorers on the gold links, and distil them into a small one on the corpus."
    script:
      - "python scripts/distill.py work/train.spacy ${vars.data}/kyoto/kyoto-100k.tsv.xz work/ja-en.msgpack"
    deps: ["work/train.spacy", "${vars.data}/kyoto/kyoto-100k.tsv.xz", "scripts/distill.py"]
    outputs: ["work/ja-en.msgpack"]

  - name: calibrate
    help: "Fit the four weights of _CALIBRATION in align/statistical/symmetrization.py."
    script:
      - "python scripts/calibrate.py work/train.spacy ${vars.data}/kyoto/kyoto-100k.tsv.xz work/calibration.json"
    deps: ["work/train.spacy", "${vars.data}/kyoto/kyoto-100k.tsv.xz", "scripts/calibrate.py"]
    outputs: ["work/calibration.json"]

  - name: install
    help: "Put the new weights into the package."
    script:
      - "python -c \"import shutil; shutil.copy('work/ja-en.msgpack', '../../spacy_bitext/ml/link_scorer')\""
    deps: ["work/ja-en.msgpack"]
    no_skip: true
