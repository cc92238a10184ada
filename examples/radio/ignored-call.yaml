name: The driver ignores an emergency call and is braked
vehicle: vehicle.yaml
line: line.yaml
events:
  - { at_m: 1500, driver: { hold_kmh: 95 } }
  - { at_m: 2000, radio: emergency-call }
  - { at_m: 2750, radio: emergency-end }
expect:
  events:
    - { event: warning, reason: emergency-call }
    - { event: service-brake, reason: emergency-call }
    - { event: radio, reason: emergency-ended }
  never: [emergency-brake]
