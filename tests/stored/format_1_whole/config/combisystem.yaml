# The solar and air-source combisystem of Poppi et al. 2016 (Applied Energy 173, 606-623).
# A value is the paper's unless its comment says otherwise:
#   Task 44: of IEA SHC Task 44's reference houses, as in SPF's pytrnsys
#   assumed: no source gives it
# The calibrated values are in combisystem_calibrated.yaml. docs/scenarios.md explains every key.
include: [combisystem_calibrated.yaml, combisystem_variations.yaml]

scenario_parts:
  combisystem:
    system: combisystem
    step_s: 120
    building:
      windows_m2: {south: 12, east: 4, west: 4, north: 3}  # Task 44
      frame_share: 0.15  # Task 44
      internal_gains_w: 354  # Task 44's 214 W of appliances; four people assumed at 35 W on average
      room_capacity_mj_k: 2.5  # assumed
      mass_capacity_mj_k: 40  # assumed, for brick walls
      mass_coupling_w_k: 2000  # assumed
      too_warm_c: 24  # assumed, like the next two
      blinds_transmit: 0.3
      airing_w_k: 300
    heating:
      room_c: 20  # Task 44
      thermostat_band_k: 1  # assumed
      pump_w: 15
    hot_water:
      litres_per_day: 204.3  # 3,038 kWh a year from 10 to 45 °C
      tap_c: 45
    comfort: {lowest_room_c: 19.5, hot_water_factor: 1.5}  # Task 44
    store:
      volume_l: 763
      height_m: 1.74
      nodes: 100
      top_loss_w_k: 0.30
      side_loss_w_k: 2.81
      bottom_loss_w_k: 0.67
      conductivity_w_m_k: 0.6
    # Pipes: the paper's 22 m are shared out in proportion to their losses.
    heating_zone:
      charge: {inlet_height: 0.49, outlet_height: 0.26}
      discharge: {inlet_height: 0.26, outlet_height: 0.49}
      sensor_height: 0.44
      hysteresis_k: 3
      pipe: {length_m: 3.1, bore_mm: 25, loss_w_k: 0.69}
    hot_water_zone:
      # Table 4 has the outlets of three and four pipes the other way round from the text.
      charge: {inlet_height: 1.0, outlet_height: 0.49}
      sensor_height: 0.65
      on_c: 48
      off_c: 52
      coil:
        inlet_height: 0.03
        outlet_height: 0.95
        ua_w_k: 368
        flow_exponent: 0.39
        temperature_exponent: 0.86
      pipe: {length_m: 3.8, bore_mm: 25, loss_w_k: 0.86}
    collector:
      area_m2: 9.28
      tilt_deg: 45
      azimuth_deg: 180
      optical_efficiency: 0.79
      linear_loss_w_m2_k: 3.95
      quadratic_loss_w_m2_k2: 0.01
      capacity_kj_m2_k: 7  # assumed
    solar_loop:
      flow_kg_s: 0.10
      fluid_j_kg_k: 3800  # assumed, for water with glycol
      pump_w: 34
      sensor_height: 0.18
      on_k: 7  # assumed, like the next three
      off_k: 4
      max_store_c: 90
      max_collector_c: 130
      coil:
        inlet_height: 0.45
        outlet_height: 0.0
        ua_w_k: 312
        flow_exponent: 0.39
        temperature_exponent: 0.42
      pipe: {length_m: 15, bore_mm: 16, loss_w_k: 1.905}  # each way
    heat_pump:
      refrigerant: R410A
      compressor:
        swept_l_s: 1.89
        min_speed_rpm: 1530
        max_speed_rpm: 5100
        best_speed_rpm: 3000
        speed_loss: 0.3  # assumed: 14 % less efficient at the lowest speed, 8 % at the highest
        inverter_efficiency: 0.966
        built_in_volume_ratio: 2.3  # assumed, for a scroll from air conditioning
      superheat_k: 5  # assumed
      subcooling_k: 3  # assumed
      min_evaporating_c: -20
      max_evaporating_c: 12  # printed as -12
      min_condensing_c: 22
      max_condensing_c: 65
      air_flow_m3_s: 1.41
      defrost_efficiency: 0.5
      condenser_w_k: 2000  # assumed
      water_flow_kg_s: 0.24
      pump_w: 12
      cool_down_s: 600  # assumed
    charging:
      supply_pipe: {length_m: 8.5, bore_mm: 25, loss_w_k: 1.92}
      return_pipe: {length_m: 6.6, bore_mm: 25, loss_w_k: 1.50}
    backup:
      power_kw: 6  # stated for the integrated condenser only
      dead_band_k: 2  # assumed

  # The houses. Their emitters, heating limits and glazing are those of Task 44.
  SFH45:
    building: {glazing_g: 0.622}
    heating:
      design_supply_c: 35
      design_return_c: 30
      exponent: 1.1
      capacity_mj_k: 40
      heating_limit_c: 14
    heat_pump: {scale: 1}
  SFH100:
    building: {glazing_g: 0.755}
    heating:
      design_supply_c: 55
      design_return_c: 45
      exponent: 1.3
      capacity_mj_k: 1.15
      heating_limit_c: 15

  # The climates. Each generated year's sunshine is scaled to that of Table 1.
  zurich:
    weather: {site: zurich, irradiation_45_south_kwh_m2: 1306}
    heating: {design_air_c: -10}
    hot_water: {cold_c: 10}
  carcassonne:
    weather: {site: carcassonne, irradiation_45_south_kwh_m2: 1561}
    heating: {design_air_c: -5}
    hot_water: {cold_c: 14}  # Table 2 prints 10 °C, but its 2,691 kWh need 14

  # The variations.
  vapour_injection:
    heat_pump.compressor: {injection_volume_ratio: 0.65, swept_l_s: 1.512}
  constant_speed:
    # The same swept flow at 50 Hz, and so the same capacity, with no inverter.
    heat_pump.compressor: {min_speed_rpm: 3000, max_speed_rpm: 3000, inverter_efficiency: 1}
  three_pipe:
    hot_water_zone.charge.outlet_height: 0.26
  four_way_valve:
    heating_zone.lower_outlet_height: 0.40
  vacuum_insulation:
    store: {top_loss_w_k: 0.18, side_loss_w_k: 1.32, bottom_loss_w_k: 1.06}
  integrated_condenser:
    heat_pump:
      condenser_w_k: 6000
      water_flow_kg_s: 0.58  # the paper's 3.5 K between inlet and outlet, at 8.5 kW
    charging.condenser_coil:
      inlet_height: 0.49
      outlet_height: 0.26  # assumed: the bottom of the heating zone
      ua_w_k: 499.2  # 60 % above the solar coil's
      flow_exponent: 0.39
      temperature_exponent: 0.42

scenarios:
  combisystem-ZH45-reference:
    extends: [combisystem, SFH45, zurich]
    heating.design_load_kw: 4.4
  combisystem-ZH45-vapour_injection:
    extends: [combisystem-ZH45-reference, vapour_injection]
  combisystem-ZH45-constant_speed:
    extends: [combisystem-ZH45-reference, constant_speed]
  combisystem-ZH45-three_pipe:
    extends: [combisystem-ZH45-reference, three_pipe]
  combisystem-ZH45-four_way_valve:
    extends: [combisystem-ZH45-reference, four_way_valve]
  combisystem-ZH45-vacuum_insulation:
    extends: [combisystem-ZH45-reference, vacuum_insulation]
  combisystem-ZH45-integrated_condenser:
    extends: [combisystem-ZH45-reference, integrated_condenser]

  combisystem-ZH100-reference:
    extends: [combisystem, SFH100, zurich]
    heating.design_load_kw: 7.7
  combisystem-ZH100-vapour_injection:
    extends: [combisystem-ZH100-reference, vapour_injection]
  combisystem-ZH100-constant_speed:
    extends: [combisystem-ZH100-reference, constant_speed]
  combisystem-ZH100-three_pipe:
    extends: [combisystem-ZH100-reference, three_pipe]
  combisystem-ZH100-four_way_valve:
    extends: [combisystem-ZH100-reference, four_way_valve]
  combisystem-ZH100-vacuum_insulation:
    extends: [combisystem-ZH100-reference, vacuum_insulation]
  combisystem-ZH100-integrated_condenser:
    extends: [combisystem-ZH100-reference, integrated_condenser]

  combisystem-CA45-reference:
    extends: [combisystem, SFH45, carcassonne]
    heating.design_load_kw: 3.8
  combisystem-CA45-vapour_injection:
    extends: [combisystem-CA45-reference, vapour_injection]
  combisystem-CA45-constant_speed:
    extends: [combisystem-CA45-reference, constant_speed]
  combisystem-CA45-three_pipe:
    extends: [combisystem-CA45-reference, three_pipe]
  combisystem-CA45-four_way_valve:
    extends: [combisystem-CA45-reference, four_way_valve]
  combisystem-CA45-vacuum_insulation:
    extends: [combisystem-CA45-reference, vacuum_insulation]
  combisystem-CA45-integrated_condenser:
    extends: [combisystem-CA45-reference, integrated_condenser]

  combisystem-CA100-reference:
    extends: [combisystem, SFH100, carcassonne]
    heating.design_load_kw: 6.8
  combisystem-CA100-vapour_injection:
    extends: [combisystem-CA100-reference, vapour_injection]
  combisystem-CA100-constant_speed:
    extends: [combisystem-CA100-reference, constant_speed]
  combisystem-CA100-three_pipe:
    extends: [combisystem-CA100-reference, three_pipe]
  combisystem-CA100-four_way_valve:
    extends: [combisystem-CA100-reference, four_way_valve]
  combisystem-CA100-vacuum_insulation:
    extends: [combisystem-CA100-reference, vacuum_insulation]
  combisystem-CA100-integrated_condenser:
    extends: [combisystem-CA100-reference, integrated_condenser]
