# Results of Pieper et al. 2018 that need its 41 projects, which are not available.
statements:
  - {item: "3.4: mean consulting cost", published: 0.15, unit: MEUR}
  - {item: "3.7: share of the heat pump", published: 38, up_to: 54, unit: "%"}
  - {item: "3.7: share of the heat source, groundwater", published: 35, unit: "%"}
  - {item: "3.7: share of the heat source, others", published: 12, up_to: 15, unit: "%"}
  - {item: "3.7: share of construction, groundwater", published: 7, unit: "%"}
  - {item: "3.7: share of construction, sewage water", published: 9, unit: "%"}
  - {item: "3.7: share of construction, others", published: 13, up_to: 18, unit: "%"}
  - {item: "3.7: share of electrical work, flue gas", published: 28, unit: "%"}
  - {item: "3.7: share of electrical work, most others", published: 12, up_to: 19, unit: "%"}
  - {item: "3.7: share of consulting, air", published: 2, unit: "%"}
  - {item: "3.7: share of consulting, most others", published: 8, up_to: 12, unit: "%"}
