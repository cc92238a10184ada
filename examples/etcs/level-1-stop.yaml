name: Level 1 stops a driver who overlooks a signal
system: etcs
vehicle: vehicle.yaml
line:
  length_m: 6000
  gradients: [{ from_m: 0, permille: 0 }, { from_m: 3000, permille: -12 }]
  speed_limits: [{ from_m: 0, kmh: 140 }]
  signals: [{ name: A, at_m: 5000, danger_point_m: 5080, aspect: stop }]
events:
  - { at_m: 2500, driver: { hold_kmh: 135 } }
expect:
  events: [warning, { event: emergency-brake, reason: stop-target }]
  stops_between_m: [4700, 5080]
