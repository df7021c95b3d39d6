- id: chainsym
  name: chainsym audit
  description: Check that the mathematics of your documents follows.
  entry: chainsym audit
  language: python
  files: (?i)\.(tex|ltx|latex|md|markdown|myst|qmd|rmd|mmd|ipynb|rst|rest|x?html?|nxml|docx|pdf)$
  require_serial: true
