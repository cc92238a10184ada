name: Train 456 bis finds its number taken, and its modem fails for a while
system: scmt
vehicle: vehicle.yaml
line: line.yaml
train_data: { train_number: 456, train_suffix: bis }
events:
  - { at_s: 0, radio: number-taken }
  - { at_s: 8, radio_keys: [take-over] }
  - { at_m: 1000, radio: { what: modem-silent, for_s: 30 } }
  - { at_m: 4000, radio: group-call }
expect:
  events:
    - { event: radio, reason: number-taken }
    - { event: radio, reason: registered }
    - { event: fault, reason: modem-failed }
    - { event: radio, reason: modem-ready }
    - { event: radio, reason: group-call-joined }
  arrives: true
