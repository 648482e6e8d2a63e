# The cost figures of TRI-HP D1.4. Each subject is `component country scope`; `*` is any country.
# `sizes` is the range to draw where an equation states none. It is our choice, not D1.4's.
figures:
  - {number: "2.1", title: Brine-water heat pumps in Spain, subjects: [heat_pump_brine ES equipment]}
  - {number: "2.2", title: Air-water heat pumps in Switzerland, subjects: [heat_pump_air CH equipment]}
  - {number: "2.3", title: Brine-water heat pumps in Switzerland, subjects: [heat_pump_brine CH equipment]}
  - {number: "2.6", title: Boreholes in Spain, subjects: [borehole ES installed], sizes: [1000, 3000]}
  - {number: "2.7", title: Buffer tanks in Spain, subjects: [tank_buffer ES equipment]}
  - {number: "2.8", title: Hot water tanks in Spain, subjects: [tank_dhw ES equipment]}
  - {number: "2.9", title: Hot water tanks in Switzerland, subjects: [tank_dhw CH equipment]}
  - {number: "2.10", title: Buffer tanks in Switzerland, subjects: [tank_buffer CH equipment]}
  - {number: "2.12", title: Hydraulics in Spain, subjects: [hydraulics_brine ES installed]}
  - number: "2.13"
    title: Hydraulics in Switzerland
    subjects: [hydraulics_brine CH installed, hydraulics_air CH installed]
  - {number: "2.14", title: PV in Spain, subjects: [pv ES installed], specific: true}
  - {number: "2.15", title: PV in Switzerland, subjects: [pv CH installed], specific: true}
  - number: "2.16"
    title: Brine-water heat pumps in Spain and Switzerland
    subjects: [heat_pump_brine ES equipment, heat_pump_brine CH equipment]
  - number: "2.17"
    title: Boreholes in Spain and Switzerland
    subjects: [borehole ES installed, borehole CH installed]
    sizes: [1000, 3000]
  - number: "2.18"
    title: Buffer tanks in Spain and Switzerland
    subjects: [tank_buffer ES equipment, tank_buffer CH equipment]
  - number: "2.19"
    title: Hot water tanks in Spain and Switzerland
    subjects: [tank_dhw ES equipment, tank_dhw CH equipment]
  - number: "2.20"
    title: Hydraulics in Spain and Switzerland
    subjects: [hydraulics_brine ES installed, hydraulics_brine CH installed, hydraulics_air CH installed]
  - number: "2.21"
    title: PV in Spain and Switzerland
    subjects: [pv ES installed, pv CH installed]
    specific: true
  - number: "3.1"
    title: Gas cooler cost per plate
    subjects: [gas_cooler_plate_pack * equipment]
    specific: true
