# What `make calibrate` fits in the combisystem, and to what. Each group's parameters are fitted to
# its targets by least squares of the relative errors, within their physical ranges.
# The targets are from Poppi et al. 2016. The ranges are assumptions.
groups:
  - name: houses
    source: Table 2
    targets:
      combisystem-ZH45-reference: {space_heating_kwh: 8269}
      combisystem-ZH100-reference: {space_heating_kwh: 17224}
      combisystem-CA45-reference: {space_heating_kwh: 3673}
      combisystem-CA100-reference: {space_heating_kwh: 9172}
    parameters:
      - part: SFH45
        key: building.heat_loss_w_k
        range: [140, 180]
        meaning: Heat loss of SFH45 to the air; the paper's 168 W/K include the ground
      - part: SFH100
        key: building.heat_loss_w_k
        range: [240, 310]
        meaning: The same of SFH100, where the paper has 290 W/K
      - part: combisystem
        key: building.solar_gain_factor
        range: [0.6, 1]
        meaning: Share of the sun on the windows that shade and dirt leave

  - name: ratings
    source: Table 2
    targets:
      combisystem-ZH45-reference: {capacity_a2w35_kw: 8.5, capacity_am12w35_kw: 5.0}
      combisystem-ZH100-reference: {capacity_a2w35_kw: 14.5, capacity_am12w35_kw: 8.2}
    parameters:
      - part: combisystem
        key: heat_pump.compressor.volumetric_efficiency
        range: [0.85, 1]
        meaning: Volumetric efficiency at a pressure ratio of 1
      - part: combisystem
        key: heat_pump.compressor.leakage
        range: [0.005, 0.06]
        meaning: Its fall for each unit of pressure ratio
      - part: SFH100
        key: heat_pump.scale
        range: [1.5, 1.9]
        meaning: Size of the larger heat pump over the smaller

  - name: reference
    source: Table 6 and section 3.1
    targets:
      combisystem-ZH45-reference:
        compressor_kwh: 2876
        fan_kwh: 287
        controller_kwh: 175
        backup_heater_kwh: 101
        solar_heat_kwh: 3869
        store_loss_kwh: 1178
        compressor_loss_kwh: 1127  # about 70 % of the heat pump's 1,610 kWh of losses
        defrost_loss_kwh: 318
        start_loss_kwh: 165  # the rest of those
    parameters:
      - part: combisystem
        key: heat_pump.compressor.isentropic_efficiency
        range: [0.5, 0.8]
        meaning: Best efficiency of compressor and motor
      - part: combisystem
        key: heat_pump.compressor.shell_loss_share
        range: [0.2, 1]
        meaning: Share of the compressor's losses that leave through its shell
      - part: combisystem
        key: heat_pump.evaporator_w_k
        range: [600, 4000]
        meaning: UA of the evaporator, which sets how much frost forms
      - part: combisystem
        key: heat_pump.fan_w
        range: [40, 250]
        meaning: Power of the fan
      - part: combisystem
        key: heat_pump.warm_up_s
        range: [20, 300]
        meaning: Time constant of a start
      - part: combisystem
        key: backup.delay_min
        range: [20, 180]
        meaning: How long the back-up heater waits
      - part: combisystem
        key: controller_w
        range: [5, 40]
        meaning: Power of controllers and valves
      - part: combisystem
        key: collector.incidence_coefficient
        range: [0.05, 0.25]
        meaning: Incidence angle coefficient of the collector
      - part: combisystem
        key: plant_room_c
        range: [10, 20]
        meaning: Temperature around the store and the pipes
