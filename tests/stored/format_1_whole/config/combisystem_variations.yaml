# Which scenario is compared with which, and at what prices. None of this re-runs a simulation.
# docs/combisystem.md explains the keys.
variations:
  # Those of Poppi et al. 2016: the EU's mean household price of late 2013, with taxes.
  economics:
    electricity_eur_per_kwh: 0.20
    interest_pct: 3
    escalation_pct: 2
    years: 10
  sensitivity_pct: 50
  references:
    combisystem-ZH45-vapour_injection: combisystem-ZH45-reference
    combisystem-ZH45-constant_speed: combisystem-ZH45-reference
    combisystem-ZH45-three_pipe: combisystem-ZH45-reference
    combisystem-ZH45-four_way_valve: combisystem-ZH45-reference
    combisystem-ZH45-vacuum_insulation: combisystem-ZH45-reference
    combisystem-ZH45-integrated_condenser: combisystem-ZH45-reference
    combisystem-ZH100-vapour_injection: combisystem-ZH100-reference
    combisystem-ZH100-constant_speed: combisystem-ZH100-reference
    combisystem-ZH100-three_pipe: combisystem-ZH100-reference
    combisystem-ZH100-four_way_valve: combisystem-ZH100-reference
    combisystem-ZH100-vacuum_insulation: combisystem-ZH100-reference
    combisystem-ZH100-integrated_condenser: combisystem-ZH100-reference
    combisystem-CA45-vapour_injection: combisystem-CA45-reference
    combisystem-CA45-constant_speed: combisystem-CA45-reference
    combisystem-CA45-three_pipe: combisystem-CA45-reference
    combisystem-CA45-four_way_valve: combisystem-CA45-reference
    combisystem-CA45-vacuum_insulation: combisystem-CA45-reference
    combisystem-CA45-integrated_condenser: combisystem-CA45-reference
    combisystem-CA100-vapour_injection: combisystem-CA100-reference
    combisystem-CA100-constant_speed: combisystem-CA100-reference
    combisystem-CA100-three_pipe: combisystem-CA100-reference
    combisystem-CA100-four_way_valve: combisystem-CA100-reference
    combisystem-CA100-vacuum_insulation: combisystem-CA100-reference
    combisystem-CA100-integrated_condenser: combisystem-CA100-reference
