# Hashes of the settings of the scenarios that reproduce Poppi et al. 2016. A scenario whose
# settings have another hash is not compared with the paper. Calibrated values do not count.
fingerprints:
  combisystem-ZH45-reference: bf9dcd7d6bda
  combisystem-ZH45-vapour_injection: 93803bb03851
  combisystem-ZH45-constant_speed: a490d9c4cf8a
  combisystem-ZH45-three_pipe: 4c80d13765e1
  combisystem-ZH45-four_way_valve: 7bb0a4beefa5
  combisystem-ZH45-vacuum_insulation: 69f3924e5972
  combisystem-ZH45-integrated_condenser: 68a9cf105af1
  combisystem-ZH100-reference: e62d3166d83c
  combisystem-ZH100-vapour_injection: fa90765315ed
  combisystem-ZH100-constant_speed: c90726eb0a3b
  combisystem-ZH100-three_pipe: aa1bc83dcaab
  combisystem-ZH100-four_way_valve: 30928c06060a
  combisystem-ZH100-vacuum_insulation: 1194f6056899
  combisystem-ZH100-integrated_condenser: aa9c1e3a81ea
  combisystem-CA45-reference: 2a84613499eb
  combisystem-CA45-vapour_injection: cd4d4c9fe6ba
  combisystem-CA45-constant_speed: 95c66948d9a3
  combisystem-CA45-three_pipe: 108208489199
  combisystem-CA45-four_way_valve: 5b63c49bde32
  combisystem-CA45-vacuum_insulation: b571d2819ff6
  combisystem-CA45-integrated_condenser: d0729329c460
  combisystem-CA100-reference: ba9108617f47
  combisystem-CA100-vapour_injection: 1176dd3b0bd1
  combisystem-CA100-constant_speed: 3d56bf029aa6
  combisystem-CA100-three_pipe: 7325a644213d
  combisystem-CA100-four_way_valve: 0cf2f55fb9d9
  combisystem-CA100-vacuum_insulation: 3526efe88713
  combisystem-CA100-integrated_condenser: 168c8cb2639b
