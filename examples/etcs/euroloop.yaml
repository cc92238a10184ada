name: A Euroloop holds a train at a departure signal and frees it when the signal clears
system: etcs
vehicle: vehicle.yaml
line:
  length_m: 3000
  speed_limits: [{ from_m: 0, kmh: 80 }]
  signals: [{ name: Exit, at_m: 1500, danger_point_m: 1505, aspect: stop, release: loop, release_zone_m: 400 }]
events:
  - { at_s: 200, signal: Exit, aspect: proceed }
expect:
  events: [{ event: release, reason: infill }]
  never: [warning, service-brake, emergency-brake]
  arrives: true
