name: After an ordered stop the train waits for its written authorisation
system: ssc
vehicle: vehicle.yaml
line: line.yaml
events:
  - { at_m: 1500, radio: emergency-call }
  - { after_s: 30, radio: stop-order }
  - { at_rest: true, radio: emergency-end }
  - { after_s: 60, radio: restart-order }
expect:
  events:
    - { event: radio, reason: stop-ordered }
    - { event: radio, reason: emergency-ended }
    - { event: radio, reason: order-begun }
    - { event: radio, reason: restart-authorised }
  never: [emergency-brake]
  arrives: true
