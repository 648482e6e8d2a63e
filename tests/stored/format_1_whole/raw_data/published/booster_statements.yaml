# Figures from the text of Hervás-Blasco et al. 2017, each with the sum that should give it.
statements:
  - item: "Table 1: mean electricity price"
    published: 0.13249
    unit: EUR/kWh
    formula: 0.42 * 0.155774 + 0.33 * 0.130775 + 0.25 * 0.095653
  - item: "3: the peak price over the mean price"
    published: 14
    unit: "%"
    formula: 100 * (0.155774 / 0.13249 - 1)
    misprint: The savings of cases 9 to 12 follow from the peak price, not from 14 % more
  - item: "Equation 4: condenser inlet of the pair in Table 3"
    published: 19.81
    unit: °C
    formula: 10 - 10.41 / (913.68 / 3600 * 4.18)
    misprint: The equation needs a plus sign
  - item: "4.1: benefit of the pair over the heat pump alone"
    published: 23.4
    unit: "%"
    formula: 100 * (11266 / 8622 - 1)
    misprint: The printed figure is the difference as a share of the pair's benefit
  - item: "4.1.1: fall of the benefit from 24 to 4 hours a day"
    published: 96
    unit: "%"
    formula: 100 * (1 - 4.012 / 103.593)
  - item: "4.1.1: fall of the hot water flow from 24 to 4 hours a day"
    published: 37
    unit: "%"
    formula: 100 * (1 - 1112.4 / 1768.7)
  - item: "Equation 9: unit of the heat output"
    misprint: It gives kW, though W is stated
  - item: "3: unit of the waste water flow"
    misprint: 7,000 kg/s stands for 7,000 kg/h, and in 4.1.3 so does 8,760 kg/h
