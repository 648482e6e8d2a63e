# Figures that TRI-HP D1.4 prints outside its equations, each with the way to work it out from the
# deliverable's other figures. docs/methods.md explains `formula` and when two values agree.
# `misprint` or `likely_cause` is the explanation to give if they do not.
statements:
  - item: "Table 1.1: total of the energy manager"
    published: 4138
    unit: EUR
    formula: >-
      cost('energy_manager-EU', 1) + cost('energy_manager_data-EU', 1)
      + cost('energy_manager_upgrade-EU', 1) + cost('energy_manager_scada-EU', 1)

  - {item: "2.1.1: Spanish heat pump of 10 kW", published: 10000, about: true, unit: EUR, formula: "cost('2.1', 10)"}
  - {item: "2.1.1: Spanish heat pump of 100 kW", published: 25000, about: true, unit: EUR, formula: "cost('2.1', 100)",
     likely_cause: The text probably describes the listed prices and not the line}
  - {item: "2.1.2: Swiss heat pump of 10 kW", published: 10000, about: true, unit: EUR, formula: "cost('2.2', 10)"}
  - {item: "2.1.2: Swiss heat pump of 50 kW", published: 25000, about: true, unit: EUR, formula: "cost('2.2', 50)"}
  - {item: "2.3.2: Swiss hot water tank of 1000 l", published: 8000, about: true, unit: EUR, formula: "cost('2.10', 1000)"}
  - {item: "2.3.2: Swiss hot water tank of 2000 l", published: 16000, about: true, unit: EUR, formula: "cost('2.10', 2000)"}
  - item: "2.3.2: size of the Swiss buffer tank that costs 800 EUR"
    published: 2000
    about: true
    unit: l
    formula: "(800 - cost('2.8', 0)) / (cost('2.8', 1) - cost('2.8', 0))"
    misprint: 200 l is meant, the lower end of Equation 2.8
  - {item: "2.3.2: Swiss buffer tank of 1000 l", published: 1800, about: true, unit: EUR, formula: "cost('2.8', 1000)"}
  - {item: "2.12: country", misprint: "Labelled ES; the section and its data are Swiss, for brine-water units"}
  - {item: "2.13: country", misprint: "Labelled ES; the section and its data are Swiss, for air-water units"}

  - {item: "2.5.1: Spanish PV at 5 kWp", published: 1200, unit: EUR/kWp, formula: "cost('2.14', 5) / 5"}
  - {item: "2.5.1: Spanish PV at 100 kWp", published: 800, unit: EUR/kWp, formula: "cost('2.14', 100) / 100"}
  - item: "2.18: collectors plus mounting"
    published: 860
    unit: EUR/m2
    formula: "cost('collector_uncovered-CH-equipment', 1) + cost('collector_mounting-CH', 1)"
  - item: "2.6.1: saving of a slurry store in oil tanks"
    published: 50
    about: true
    unit: "%"
    formula: "100 * (1 - cost('ice_slurry_oil_tank-CH', 1) / cost('ice_store-CH', 1))"

  - item: "2.7.1: Swiss over Spanish heat pump at 50 kW"
    published: 37
    about: true
    unit: "%"
    formula: "100 * (cost('2.2', 50) / cost('2.1', 50) - 1)"
    likely_cause: Perhaps read off the figure; the printed equations give no such value
  - item: "2.7.2: Swiss over Spanish boreholes at 1000 m and 80 EUR/m"
    published: 20
    up_to: 60
    about: true
    unit: "%"
    formula: "100 * (80 * 1000 / cost('2.3', 1000) - 1)"
  - item: "2.7.2: Swiss over Spanish boreholes at 1000 m and 90 EUR/m"
    published: 20
    up_to: 60
    about: true
    unit: "%"
    formula: "100 * (90 * 1000 / cost('2.3', 1000) - 1)"
  - item: "2.7.2: Swiss over Spanish boreholes at 2000 m and 80 EUR/m"
    published: 20
    up_to: 60
    about: true
    unit: "%"
    formula: "100 * (80 * 2000 / cost('2.3', 2000) - 1)"
  - item: "2.7.2: Swiss over Spanish boreholes at 2000 m and 90 EUR/m"
    published: 20
    up_to: 60
    about: true
    unit: "%"
    formula: "100 * (90 * 2000 / cost('2.3', 2000) - 1)"
    likely_cause: The stated range fits 80 EUR/m only
  - item: "2.7.5: Swiss over Spanish PV at 5 kWp"
    published: 40
    up_to: 80
    about: true
    unit: "%"
    formula: "100 * (cost('2.16', 5) / cost('2.14', 5) - 1)"
    likely_cause: The stated range fits Equation 2.17 only
  - item: "2.7.5: Swiss over Spanish PV at 20 kWp"
    published: 40
    up_to: 80
    about: true
    unit: "%"
    formula: "100 * (cost('2.17', 20) / cost('2.14', 20) - 1)"
  - item: "2.7.5: Swiss over Spanish PV at 100 kWp"
    published: 40
    up_to: 80
    about: true
    unit: "%"
    formula: "100 * (cost('2.17', 100) / cost('2.14', 100) - 1)"

  - item: "3.1: plate gas cooler per area"
    published: 1669
    unit: EUR/m2
    formula: 3085 / (0.2 + 1.15 + 0.49)
    misprint: The printed cost and areas do not give the printed ratio
  - {item: "3.1: plate gas cooler per kW", published: 308, unit: EUR/kW, formula: 3085 / 10}
  - {item: "3.1: tube gas cooler per area", published: 3497, unit: EUR/m2, formula: 2553 / (0.17 + 0.25 + 0.31)}
  - {item: "3.1: tube gas cooler per kW", published: 255, unit: EUR/kW, formula: 2553 / 10}
  - {item: "3.1: extra cost of a gas cooler in one piece", published: 5, up_to: 10, unit: "%"}

  - {item: "Table 3.1: DTI coating, material at 50 EUR/l", published: 2.5, unit: EUR/m2, formula: 0.05 * 50}
  - item: "Table 3.1: DTI coating, material at 60 EUR/l"
    published: 5
    unit: EUR/m2
    formula: 0.05 * 60
    misprint: Section 3.2 itself gives 3
  - {item: "Table 3.1: ILAG coating, material at 50 EUR/kg", published: 7.5, unit: EUR/m2, formula: 0.15 * 50}
  - {item: "Table 3.1: ILAG coating, material at 60 EUR/kg", published: 9, unit: EUR/m2, formula: 0.15 * 60}
  - {item: "Table 3.1: applied coating per area", published: 15, up_to: 20, unit: EUR/m2}
  - {item: "Table 3.1: applied coating per kW at 15 EUR/m2", published: 3, unit: EUR/kW, formula: 15 * 2 / 10}
  - {item: "Table 3.1: applied coating per kW at 20 EUR/m2", published: 4, unit: EUR/kW, formula: 20 * 2 / 10}

  # Price per kg, over metres per kg, times the metres needed.
  - {item: "Table 3.2: VP 220 for one exchanger", published: 15.36, unit: EUR, formula: 51.83 / 135 * 40}
  - {item: "Table 3.2: VC 7600 for one exchanger", published: 24.40, unit: EUR, formula: 76.23 / 125 * 40}
  - {item: "Table 3.2: VZ 2133 for one exchanger", published: 57.18, unit: EUR, formula: 88.62 / 31 * 20}
  - {item: "Table 3.2: VP 220 per kW", published: 1, up_to: 1.1, unit: EUR/kW, formula: 15.36 / 10,
     likely_cause: &per_kw The column fits 14 to 15 kW and not the stated 10}
  - {item: "Table 3.2: VC 7600 per kW", published: 1.6, up_to: 1.7, unit: EUR/kW, formula: 24.40 / 10, likely_cause: *per_kw}
  - {item: "Table 3.2: VZ 2133 per kW", published: 3.8, up_to: 4.1, unit: EUR/kW, formula: 57.18 / 10, likely_cause: *per_kw}

  - {item: "Table 3.3: nickel per area", published: 175, unit: EUR/m2, formula: 350 / 2}
  - {item: "Table 3.3: nickel per kW", published: 35, unit: EUR/kW, formula: 350 / 10}
  - item: "Conclusions: nickel per area"
    published: 145
    unit: EUR/m2
    formula: 350 / 2
    misprint: Table 3.3 has 175

  - {item: "3.3: first dual-source exchanger per area", published: 43.7, unit: EUR/m2}
  - item: "Summary: saving of the second dual-source exchanger"
    published: 30
    unit: "%"
    formula: "100 * (1 - cost('dual_source_exchanger_enhanced-EU', 1) / cost('dual_source_exchanger-EU', 1))"
    misprint: Section 3.3 has 35 %
