# TRI-HP D1.4: the audit of its cost correlations, and its cost figures with your quotes in them.
# Its correlations stay in the catalogue without this file.
d14:
  correlations: published/d14_correlations.csv
  statements: published/d14_statements.yaml
  figures: published/d14_figures.yaml
