title: "Benchmarks"
description: >-
  Every figure in docs/benchmarks.md, which also says where the data is from and how its folder is
  laid out. Needs Linux, the `benchmark` extra, an idle machine, and about four hours on two cores.

vars:
  data: "assets"
  score: "assets/score.py"
  dictd: "/usr/share/dictd"

# `spacy project assets` checks that each is in the folder `data`, and names the source of any that is not.
assets:
  - dest: "${vars.data}/kftt"
    description: "Graham Neubig's KFTT word alignments (CC BY-SA 3.0), from https://github.com/hamzaabamboo/sentence-alignment-visualizer"
  - dest: "${vars.data}/kyoto"
    description: "NICT's Kyoto Wikipedia corpus (CC BY-SA 3.0), from https://github.com/venali/BilingualCorpus"
  - dest: "${vars.data}/terms"
    description: "3,000 of those pairs and NICT's Kyoto lexicon, from https://github.com/venali/BilingualCorpus"
  - dest: "${vars.data}/bunsetsu"
    description: "UD Japanese-GSD (CC BY-SA 4.0), from https://github.com/UniversalDependencies/UD_Japanese-GSD"
  - dest: "${vars.data}/xlwa"
    description: "XL-WA (CC BY-NC-SA 4.0), from https://github.com/SapienzaNLP/XL-WA"
  - dest: "${vars.data}/wmt24"
    description: "WMT24 system output, from https://github.com/wmt-conference/wmt24-news-systems"
  - dest: "${vars.data}/tanaka"
    description: "The Tanaka Corpus, from https://github.com/odashi/small_parallel_enja"
  - dest: "${vars.data}/multi30k"
    description: "Multi30k, from https://github.com/multi30k/dataset"
  - dest: "${vars.data}/hansards"
    description: "The Canadian Hansards, from https://github.com/jerry123z/IBM-Model-1"
  - dest: "${vars.data}/synonyms"
    description: "Verb pairs of SimVerb-3500 (Gerz et al. 2016), from https://github.com/benathi/word2gm"
  - dest: "${vars.data}/formats"
    description: "OmegaT's website memory, from https://github.com/OmegaT-L10N/ja"
  - dest: "${vars.data}/software"
    description: "SAP's software documentation (CC BY-NC 4.0), from https://github.com/SAP/software-documentation-data-set-for-machine-translation, and OpenStack Horizon's catalogue (Apache 2.0), from https://github.com/openstack/horizon"

directories: ["work", "metrics"]

workflows:
  all:
    - prepare
    - speed
    - scaling
    - overhead
    - piping
    - links
    - phrases
    - bunsetsu
    - languages
    - ablation
    - terms
    - adjacency
    - extraction
    - repairs
    - planted
    - checking
    - synonyms
    - synonym_cost
    - slips
    - spelling
    - translation
    - pruning
    - mining
    - mining_scale
    - browsing
    - cluster

commands:
  - name: prepare
    help: "Put the gold pairs' text before the Kyoto pairs, in the tokens that the peers need."
    script: ["python scripts/prepare.py ${vars.data}"]
    deps:
      - "${vars.data}/kftt/train.ja-en"
      - "${vars.data}/kftt/valid.ja-en"
      - "${vars.data}/kyoto/kyoto-100k.tsv.xz"
      - "${vars.data}/kyoto/kyoto-rest.tsv.xz"
    outputs: ["work/100k.ja-en", "work/475k.ja-en"]

  - name: speed
    help: "Time, memory and AER on 100,000 pairs, beside eflomal and fast_align."
    script: ["python scripts/speed.py ${vars.data} ${vars.score}"]
    deps: ["work/100k.ja-en"]
    outputs: ["metrics/speed.json"]
    no_skip: true

  - name: scaling
    help: "Time and memory from 25,000 to 475,000 pairs."
    script: ["python scripts/scaling.py ${vars.data} ${vars.score}"]
    deps: ["work/475k.ja-en"]
    outputs: ["metrics/scaling.json"]
    no_skip: true

  - name: overhead
    help: "What the components, a cold start and the factories cost beside spaCy's own work."
    script: ["python scripts/overhead.py ${vars.data}"]
    outputs: ["metrics/overhead.json"]
    no_skip: true

  - name: piping
    help: "What `nlp.pipe` costs beside `align_corpus`."
    script: ["python scripts/piping.py ${vars.data}"]
    no_skip: true

  - name: links
    help: "Quality by method and amount of corpus, with head-final order, and the scores' calibration."
    script: ["python scripts/links.py ${vars.data} ${vars.score}"]
    deps: ["work/100k.ja-en"]
    outputs: ["metrics/links.json"]
    no_skip: true

  - name: phrases
    help: "The dictionary method's phrase pairs at each threshold of extension."
    script: ["python scripts/phrases.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/phrases.json"]
    no_skip: true

  - name: bunsetsu
    help: "Bunsetsu boundaries, from GiNZA and by rule."
    script: ["python scripts/bunsetsu.py ${vars.data}"]
    outputs: ["metrics/bunsetsu.json"]
    no_skip: true

  - name: languages
    help: "English with Spanish, Hungarian and Russian, beside eflomal."
    script: ["python scripts/languages.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/languages.json"]
    no_skip: true

  - name: ablation
    help: "Train a link scorer without each source of evidence in turn."
    script: ["python scripts/ablation.py ${vars.data}"]
    deps: ["work/100k.ja-en"]
    outputs: ["metrics/ablation.json"]
    no_skip: true

  - name: neural
    help: "The neural aligner's links and cost. Not in `all`: it needs the transformers extra and the hub."
    script: ["python scripts/neural.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/neural.json"]
    no_skip: true

  - name: encoders
    help: "Aligning, training and checking with encoders. Not in `all`: it needs the transformers extra and the hub."
    script:
      - "python scripts/encoders.py ${vars.data} ${vars.score}"
      - "python scripts/repairs.py ${vars.data} ${vars.score} --encoder sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
    outputs: ["metrics/encoders.json", "metrics/repairs_encoder.json"]
    no_skip: true

  - name: terms
    help: "Each glossary method on given terms, and the default against a team's own glossary."
    script: ["python scripts/terms.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/terms.json"]
    no_skip: true

  - name: adjacency
    help: "Templates against the Dice coefficient on 400 short pairs. Needs Debian's FreeDict packages."
    script: ["python scripts/adjacency.py ${vars.data} ${vars.dictd}"]
    outputs: ["metrics/adjacency.json"]
    no_skip: true

  - name: extraction
    help: "The time and memory of a glossary from 100,000 pairs, beside those of aligning them."
    script: ["python scripts/extraction.py ${vars.data}"]
    outputs: ["metrics/extraction.json"]
    no_skip: true

  - name: repairs
    help: "Each method's edits to four MT systems' output, against a human translation."
    script: ["python scripts/repairs.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/repairs.json"]
    no_skip: true

  - name: planted
    help: "How many planted wrong senses are put right, and how many other edits are made."
    script: ["python scripts/planted.py ${vars.data}"]
    outputs: ["metrics/planted.json"]
    no_skip: true

  - name: checking
    help: "The time of checking one document of 10,000 segments, beside that of aligning it."
    script: ["python scripts/checking.py ${vars.data}"]
    outputs: ["metrics/checking.json"]
    no_skip: true

  - name: synonyms
    help: "The default method, and the paper's tables 1 to 4, on the Kyoto and Hansard pairs."
    script: ["python scripts/synonyms.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/synonyms.json"]
    no_skip: true

  - name: synonym_cost
    help: "The time and memory of synonyms from 100,000 pairs, beside those of aligning them."
    script: ["python scripts/synonym_cost.py ${vars.data} ${vars.score}"]
    outputs: ["metrics/synonym_cost.json"]
    no_skip: true

  - name: slips
    help: "How many planted slips the ordinary checks find, and their findings on untouched files."
    script: ["python scripts/slips.py ${vars.data}"]
    outputs: ["metrics/slips.json"]
    no_skip: true

  - name: spelling
    help: "How many planted spelling variants are fixed."
    script: ["python scripts/spelling.py ${vars.data}/software/horizon.ja.po ${vars.data}/software/en-ja.tsv ${vars.data}/formats/omegat-website.tmx"]
    no_skip: true

  - name: translation
    help: "chrF beside the nearest memory match, confidence, and speed."
    script: ["python scripts/translation.py ${vars.data}"]
    outputs: ["metrics/translation.json"]
    no_skip: true

  - name: pruning
    help: "What each way of pruning saves the chart parser."
    script: ["python scripts/pruning.py ${vars.data}"]
    outputs: ["metrics/pruning.json"]
    no_skip: true

  - name: mining
    help: "The time and memory of `mine` beside the first release's: a first run, and 10,000 and 30,000 pairs."
    script: ["python scripts/mining.py ${vars.data}"]
    outputs: ["metrics/mining.json", "work/mined-30000/report.html"]
    no_skip: true

  - name: mining_scale
    help: "The time of a pair and the peak memory of `mine`, on 47,000 Kyoto pairs and on all 475,000."
    script: ["python scripts/mining_scale.py ${vars.data}"]
    outputs: ["metrics/mining_scale.json"]
    no_skip: true

  - name: browsing
    help: "How fast the largest report opens and answers. Needs Chromium."
    script: ["python scripts/browsing.py work/mined-30000/report.html"]
    deps: ["work/mined-30000/report.html"]
    outputs: ["metrics/browsing.json"]
    no_skip: true

  - name: cluster
    help: "Two one-core Dask workers on this machine against one."
    script: ["python scripts/cluster.py ${vars.data}"]
    outputs: ["metrics/cluster.json"]
    no_skip: true
