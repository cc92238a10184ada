# ZBMS 7.6, 18.8 and 18.14: down a rack of 120 per mille, where category 2 may run at 22 km/h.
name: A runaway on the rack, a power cut, and a voltage that the vehicle cannot use
vehicle: vehicle.yaml
line:
  length_m: 3000
  gradients: [{ from_m: 0, permille: 0 }, { from_m: 700, permille: -120 }, { from_m: 1500, permille: 0 }]
  speed_limits: [{ from_m: 0, kmh: 45 }]
  rack_sections: [{ from_m: 600, to_m: 1600, downhill_kmh: [17, 22, 27.5] }]
  line_voltages: [{ from_m: 0, voltage: ac-11kv }, { from_m: 2600, voltage: dc-1000v }]
start: { at_m: 100 }
events:
  - { at_m: 850, driver: coasts, fault: service-brake-fails }
  # After the power cut the unit still knows that it is on a falling rack, and supervises 12 km/h.
  - { at_rest: true, fault: power-loss, driver: careful }
expect:
  events:
    - { event: track, reason: change-over-requested, between_m: [585, 600] }
    - { event: driver, reason: regime-changed }
    - { event: emergency-brake, reason: ceiling-speed, between_m: [850, 870] }
    - { event: mode, reason: power-on }
    - { event: track, reason: change-over-requested, between_m: [1600, 1630] }
    - { event: track, reason: system-boundary }
  never: [{ event: emergency-brake, reason: change-over-missed }]
  sounds: [change-over, buzzer, change-over]
  displays: [r 12]
  stops_between_m: [2450, 2600]                 # the vehicle control has kept it out of the other voltage
