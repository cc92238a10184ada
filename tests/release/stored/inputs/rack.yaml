name: A train runs onto the rack
vehicle: railcar.yaml
line:
  length_m: 900
  gradients: [{ from_m: 0, permille: 0 }, { from_m: 350, permille: -95 }, { from_m: 700, permille: 0 }]
  speed_limits: [{ from_m: 0, kmh: 40 }]
  rack_sections: [{ from_m: 300, to_m: 750, downhill_kmh: [18, 23, 27.5] }]
start: { at_m: 60 }
expect: { events: [{ event: track, reason: change-over-requested }], never: emergency-brake, arrives: true }
