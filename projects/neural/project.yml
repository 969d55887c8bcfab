title: "The neural aligner, and the scorers that it teaches"
description: >-
  Rebuilds the adapter and three link scorers in spacy_bitext/ml from the KFTT training links and
  100,000 Kyoto pairs. It needs the `transformers` extra, and takes one core about 70 minutes where the
  processor has bfloat16, and longer elsewhere. The first labels come from the installed default
  aligner. docs/benchmarks.md says where the
  data is from and how its folder is laid out; `--vars.data FOLDER` points at it.

vars:
  data: "assets"
  on_gold: >-
    --training.max_epochs 0 --training.batcher.size 8 --training.dropout 0.1
    --training.optimizer.learn_rate.initial_rate 0.0015

# `spacy project assets` checks that each is in the folder `data`, and names the source of any that is not.
assets:
  - dest: "${vars.data}/kftt"
    description: "Graham Neubig's KFTT word alignments (CC BY-SA 3.0), from https://github.com/hamzaabamboo/sentence-alignment-visualizer"
  - dest: "${vars.data}/kyoto"
    description: "NICT's Kyoto Wikipedia corpus (CC BY-SA 3.0), from https://github.com/venali/BilingualCorpus"

directories: ["work"]

workflows:
  all:
    - prepare
    - first_round
    - second_round
    - students

commands:
  - name: prepare
    help: "Convert the gold links, and learn the corpus's statistics."
    script:
      - "python -m spacy_bitext gold ${vars.data}/kftt/train.ja-en --links ${vars.data}/kftt/train.gold --langs ja,en -o work/train.spacy"
      - "python -m spacy_bitext learn ${vars.data}/kyoto/kyoto-100k.tsv.xz -o work/statistics"
    deps: ["${vars.data}/kftt/train.ja-en", "${vars.data}/kftt/train.gold", "${vars.data}/kyoto/kyoto-100k.tsv.xz"]
    outputs: ["work/train.spacy", "work/statistics"]

  - name: first_round
    help: "Train a new adapter on the default aligner's links, and a copy of it on the gold links."
    script:
      - "python scripts/label.py work/statistics ${vars.data}/kyoto/kyoto-100k.tsv.xz work/labels-1 16000 1"
      - "python -m spacy train configs/new_adapter.cfg -o work/before-1 --paths.dev work/train.spacy --paths.train work/labels-1"
      - "python -m spacy train configs/tune_adapter.cfg -o work/after-1 --paths.dev work/train.spacy --paths.pipeline work/before-1/model-last --paths.train work/train.spacy ${vars.on_gold} --training.max_steps 330"
    deps: ["work/train.spacy", "work/statistics"]
    outputs: ["work/before-1/model-last", "work/after-1/model-last"]

  - name: second_round
    help: "Go on with the better links that the first round gives, and with glosses."
    script:
      - "python scripts/label.py work/statistics ${vars.data}/kyoto/kyoto-100k.tsv.xz work/labels-2 22000 2 --gold work/train.spacy --before-gold work/before-1/model-last --after-gold work/after-1/model-last"
      - "python -m spacy train configs/tune_adapter.cfg -o work/before-2 --paths.dev work/train.spacy --paths.pipeline work/before-1/model-last --paths.train work/labels-2 --training.max_steps 1700"
      - "python -m spacy train configs/tune_adapter.cfg -o work/after-2 --paths.dev work/train.spacy --paths.pipeline work/before-2/model-last --paths.train work/labels-2-gold ${vars.on_gold} --training.max_steps 400"
    deps: ["work/before-1/model-last", "work/after-1/model-last"]
    outputs: ["work/before-2/model-last", "work/after-2/model-last"]

  - name: students
    help: "Label more pairs with the final encoder, and train the three scorers on them."
    script:
      - "python scripts/students.py work/statistics ${vars.data}/kyoto/kyoto-100k.tsv.xz work/train.spacy work/before-2/model-last work/after-2/model-last work/weights"
    deps: ["work/before-2/model-last", "work/after-2/model-last", "scripts/students.py"]
    outputs: ["work/weights"]

  - name: install
    help: "Put the new weights into the package."
    script:
      - "python -c \"import shutil; shutil.copytree('work/weights', '../../spacy_bitext/ml', dirs_exist_ok=True)\""
    deps: ["work/weights"]
    no_skip: true
