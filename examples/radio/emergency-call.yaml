name: An emergency call holds the train to 30 km/h, also beyond its area
system: scmt
vehicle: vehicle.yaml
line: line.yaml
events:
  - { at_m: 2000, radio: emergency-call }
  - { at_m: 3500, radio: emergency-end }   # the train has left the call, so the controller rings it
expect:
  events:
    - { event: radio, reason: registered }
    - { event: radio, reason: emergency-call-joined }
    - { event: radio, reason: call-ended }
    - { event: radio, reason: call-began }
    - { event: radio, reason: emergency-ended }
  never: [warning, service-brake, emergency-brake]
  arrives: true
