# The driver takes the rack with care, and then misses a signal at stop.
name: A driver misses the entry signal at Unterbach
vehicle: vehicle.yaml
line: line.yaml
start: { at_m: 100 }
driver: careful
events:
  - { at_m: 2400, driver: { hold_kmh: 75 } }
  - { at_m: 2400, fault: service-brake-fails }
expect:
  events: [warning, service-brake, emergency-brake]
  stops_between_m: [3700, 3850]
