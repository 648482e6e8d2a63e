# Figures of Poppi et al. 2016 that its own tables confirm or contradict.
statements:
  - item: "Table 2: cold water in Carcassonne"
    published: 10
    unit: °C
    formula: 45 - 35 * 2691 / 3038
    misprint: The text says that it is warmer than in Zurich, and so does the lower demand
  - item: "Table 2: specific space heating, ZH45"
    published: 59
    unit: kWh/m²
    formula: 8269 / 140
  - item: "Table 2: specific space heating, ZH100"
    published: 123
    unit: kWh/m²
    formula: 17224 / 140
  - item: "Table 2: specific space heating, CA45"
    published: 23
    unit: kWh/m²
    formula: 3673 / 140
    misprint: It does not fit the yearly demand of the same 140 m²
  - item: "Table 2: specific space heating, CA100"
    published: 62
    unit: kWh/m²
    formula: 9172 / 140
    misprint: It does not fit the yearly demand of the same 140 m²
  - item: "Table 3: highest evaporating temperature"
    published: -12
    unit: °C
    misprint: Probably +12 °C, which the runs use
  - item: "Table 4: outlet of the hot water charge with four pipes"
    published: 0.26
    unit: "-"
    misprint: By section 2.3.3 it is at 0.49, and that of three pipes at 0.26. The runs follow the text
  - item: "4: investment limit of vapour injection in ZH100 at the highest price"
    published: 1273
    unit: EUR
    formula: 1273 * 0.3 / 0.2
    misprint: That is the limit at the middle price. Section 3.2 has 1,909 EUR
