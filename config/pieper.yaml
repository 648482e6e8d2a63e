# Pieper et al. 2018: the audit of its table of specific costs, and of its statements.
# The table's lines stay in the catalogue without this file.
pieper:
  table: published/pieper_table_2.yaml
  statements: published/pieper_statements.yaml
