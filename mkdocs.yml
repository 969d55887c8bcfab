site_name: spacy-bitext
strict: true
validation: {omitted_files: warn, anchors: warn}
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
markdown_extensions: [pymdownx.highlight, pymdownx.superfences, {toc: {permalink: true}}]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_source: false
            show_bases: false
            separate_signature: true
            show_signature_annotations: true
            show_root_full_path: false
            show_root_heading: true
            heading_level: 3
            docstring_options: {warn_missing_types: false}
nav:
  - index.md
  - Tutorials: [tutorial-cli.md, tutorial-python.md]
  - Commands: [mine.md, check.md, glossary.md, synonyms.md, align.md, learn.md, translate.md, convert.md]
  - Checking: [review.md, spelling.md, terms.md, termbase.md, checks.md, meaning.md]
  - Files: [formats.md, projects.md, segments.md, patterns.md]
  - Python:
      - api.md
      - reference.md
      - Components:
          - components.md
          - components/bitext_chunker.md
          - components/bitext_partner.md
          - components/bitext_linker.md
          - components/bitext_word_aligner.md
          - components/bitext_phrase_aligner.md
          - components/bitext_extender.md
          - components/bitext_templates.md
          - components/bitext_arguments.md
          - components/bitext_synonyms.md
          - components/bitext_translator.md
          - components/bitext_consistency.md
      - workflows.md
      - training.md
      - neural.md
      - transformers.md
      - dask.md
  - About: [method.md, benchmarks.md, architecture.md, credits.md]
