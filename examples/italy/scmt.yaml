name: SCMT stops a driver who acknowledges the codes but does not slow down
system: scmt
vehicle: train.yaml
line: line.yaml
train_data: { train_number: 2214 }
events:
  - { at_m: 7500, driver: { hold_kmh: 110 } }
expect:
  events:
    - { event: driver, reason: rsc-switched }
    - { event: driver, reason: code-acknowledged }
    - warning
    - emergency-brake
  stops_between_m: [10000, 11000]
