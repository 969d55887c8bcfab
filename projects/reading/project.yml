title: "Reading a large translation memory"
description: >-
  Converts generated TMX files of growing size, and fails if the peak memory of
  `spacy-bitext convert` grows with them. Needs Linux or macOS, and about 500 MB of disk.

vars:
  sizes: "10000 100000 1000000"

directories: ["work", "metrics"]

workflows:
  all:
    - measure

commands:
  - name: measure
    help: "Measure the time and peak memory of converting each size to JSON Lines."
    script:
      - "python scripts/measure_memory.py work metrics/memory.json ${vars.sizes}"
    outputs:
      - metrics/memory.json
    no_skip: true
