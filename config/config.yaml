# The settings of this study. docs/config.md in heatcost explains every key.
format_version: 1
title: Heat pump cost study

money:
  # Every quote is taken to this currency and price year, without VAT. TRI-HP D1.4 is of 2020.
  currency: EUR
  price_year: 2020
  price_index: reference/euro_area_inflation.csv
  # An assumption, for years after the index ends: the ECB's inflation target.
  inflation_beyond_index_pct: 2.0
  # Without a fixed rate, a price is converted at the ECB's mean rate of its own year.
  fixed_exchange_rates:
    # CHF: 1.1  # per EUR, as in D1.4

quotes:
  # A file with the columns of raw_data/quotes/template.csv needs no entry here.
  files:
    # - file: offers.xlsx
    #   sheet: Heat pumps
    #   columns: {size: Heating capacity, price: Net price}
    #   values: {component: heat_pump_brine, country: CH, scope: equipment, size_unit: kW}
    #   assume: {currency: CHF, price_year: 2024, vat: excluded}
    # example
    - file: pv_installation_prices.csv
      # Most rows state neither. The study's own year and no VAT leave such a price as it is.
      assume: {price_year: 2020, vat: excluded}
      caveat: >-
        Real prices, model-compiled from excerpts of the cited pages. An `offer` is one project's
        cost and a `guide` a typical price. Most state neither year nor VAT, and some pages are
        newer than the year assumed. Too few and too mixed for a market survey.
    # end of example
  # Quotes to leave out of the fits, each with its reason.
  exclude:
    # offer-17: includes a new roof

published:
  # D1.4 dates only its Spanish heat pump prices, and no source in the catalogue states VAT.
  assume: {price_year: 2020, vat: excluded}

fitting:
  level: 0.95
  # Without a rule, a fit is cost = a + b·size by ordinary least squares.
  rules:
    # - {component: tank_dhw, country: CH, breaks: [1000]}
    # example
    # The sizes span two orders of magnitude, and the scatter grows with them.
    - {component: pv, method: weighted}
    # end of example

figures:
  width_mm: 90
  font_size_pt: 8
