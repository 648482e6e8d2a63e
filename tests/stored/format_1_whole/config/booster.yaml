# A heat pump on waste water against a gas boiler. docs/booster.md in heatcost explains every key.
booster:
  cases:
    # The 30 cases of Hervás-Blasco et al. 2017, Table 4. `like` copies an earlier case.
    1:
      waste_water_kg_per_h: 7000
      waste_water_c: 20
      tap_water_c: 10
      hours_per_year: 8760
      interest_pct: 3
      lifetime_years: 15
      # The paper never quantifies its taxes. Its savings follow with these, which are Spain's.
      prices:
        year: 2016
        gas_eur_per_kwh: 0.04239
        electricity_eur_per_kwh: 0.13249
        electricity_tax_pct: 5.113
        vat_pct: 21
        extra_maintenance_eur: 50
    2: {like: 1, hours_per_year: 4380}
    3: {like: 1, hours_per_year: 2920}
    4: {like: 1, hours_per_year: 1460}
    5: {like: 1, lifetime_years: 10}
    6: {like: 5, hours_per_year: 4380}
    7: {like: 5, hours_per_year: 2920}
    8: {like: 5, hours_per_year: 1460}
    # Electricity at the peak price.
    9:
      like: 1
      prices:
        year: 2016
        gas_eur_per_kwh: 0.04239
        electricity_eur_per_kwh: 0.155774
        electricity_tax_pct: 5.113
        vat_pct: 21
        extra_maintenance_eur: 50
    10: {like: 9, hours_per_year: 4380}
    11: {like: 9, hours_per_year: 2920}
    12: {like: 9, hours_per_year: 1460}
    # Gas 4 % cheaper.
    13:
      like: 1
      prices:
        year: 2016
        gas_eur_per_kwh: 0.0406944
        electricity_eur_per_kwh: 0.13249
        electricity_tax_pct: 5.113
        vat_pct: 21
        extra_maintenance_eur: 50
    14: {like: 13, hours_per_year: 4380}
    15: {like: 13, hours_per_year: 2920}
    16: {like: 13, hours_per_year: 1460}
    # Gas 14 % cheaper.
    17:
      like: 1
      prices:
        year: 2016
        gas_eur_per_kwh: 0.0364554
        electricity_eur_per_kwh: 0.13249
        electricity_tax_pct: 5.113
        vat_pct: 21
        extra_maintenance_eur: 50
    18: {like: 17, hours_per_year: 4380}
    19: {like: 17, hours_per_year: 2920}
    20: {like: 17, hours_per_year: 1460}
    21: {like: 1, investment_factor: 1.5}
    22: {like: 21, hours_per_year: 4380}
    23: {like: 21, hours_per_year: 2920}
    24: {like: 21, hours_per_year: 1460}
    25: {like: 1, investment_factor: 0.5}
    26: {like: 25, hours_per_year: 4380}
    27: {like: 25, hours_per_year: 2920}
    28: {like: 25, hours_per_year: 1460}
    29: {like: 1, waste_water_kg_per_h: 3500}
    30: {like: 1, waste_water_kg_per_h: 14000}

    # A case of your own. Its results are in euros of `prices.year`, with its taxes.
    # hotel:
    #   like: 1
    #   waste_water_kg_per_h: 4000
    #   waste_water_c: 19
    #   hours_per_year: 5000
    #   prices: {year: 2024, gas_eur_per_kwh: 0.07, electricity_eur_per_kwh: 0.19,
    #            vat_pct: 0, extra_maintenance_eur: 300}
    #   heat_pump_cost: heat_pump_brine-ES  # in place of the paper's investment line
