blending:
  preferred_basis: blended
  prior_quotes: 5
  relative_scatter: 0.15
  rules: null
figures:
  font_size_pt: 8
  width_mm: 90
fitting:
  level: 0.95
  rules: null
format_version: 1
money:
  currency: EUR
  fixed_exchange_rates: null
  inflation_beyond_index_pct: 2.0
  price_index: reference/euro_area_inflation.csv
  price_year: 2020
projects:
  categories:
    construction: {}
    heat_pump: {}
  files: null
  known_totals: null
  level: 0.68
  name: large_heat_pump
  size_unit: MW
  table_sizes:
  - 0.5
  - 1
  - 4
  - 10
published:
  assume:
    price_year: 2020
    vat: excluded
  assume_for:
    Pieper:
      price_year: 2017
quotes:
  exclude:
    out: made up
  files: null
title: Synthetic prices, stored to test format version 1
