# The 28 scenarios of Poppi et al. 2016 (Applied Energy 173, 606-623): four houses, each with its
# reference system and six variations. The design loads are the paper's.
include: [combisystem_parts.yaml, combisystem_variations.yaml]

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
