# Specific total investment of large heat pump projects in Denmark, in million EUR per MW of heat.
# The paper states neither price year nor VAT.
source: Pieper et al. 2018, Table 2
component: large_heat_pump
country: DK
currency: EUR
size_unit: MW
sizes: [0.5, 1, 4, 10]
millions_per_unit:
  flue_gas: [0.63, 0.53, 0.46, 0.44]
  sewage_water: [1.91, 1.23, 0.72, 0.62]
  excess_heat: [1.30, 0.97, 0.72, 0.67]
  groundwater: [1.72, 1.18, 0.77, 0.69]
  air: [1.12, 0.90, 0.73, 0.70]
