site_name: qgraph
strict: true
use_directory_urls: false  # so that the site also opens from a folder
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from elsewhere
extra_css: [site.css]
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_source: false
            show_bases: false
            show_root_heading: true
            members: false  # a class's other methods are internal
            show_if_no_docstring: true
            separate_signature: true
            merge_init_into_class: true
            docstring_section_style: list
            heading_level: 3
nav:
  - index.md
  - tutorial.md
  - Guides:
      - Ask a question:
          - connect.md
          - flow.md
          - search.md
          - sparse.md
          - properties.md
          - detect.md
          - formula.md
          - subset.md
          - glued-trees.md
      - Build your own:
          - own-algorithm.md
          - span.md
          - oracles.md
          - library.md
          - own-circuits.md
      - Run and measure:
          - reports.md
          - ibm.md
          - experiment.md
          - sharing.md
          - jobs.md
          - fault-tolerant.md
  - Explanations:
      - concepts.md
      - queries.md
      - devices.md
      - architecture.md
  - Reference:
      - reference.md
      - python.md
      - glossary.md
      - algorithms.md
      - shallow-forms.md
      - rivals.md
      - inputs.md
      - backends.md
      - ibm-service.md
      - evidence.md
      - report-keys.md
      - run-folder.md
      - figures.md
