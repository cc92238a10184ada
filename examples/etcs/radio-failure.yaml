name: The radio fails in level 2 and the train is tripped
system: etcs
vehicle: vehicle.yaml
line:
  length_m: 8000
  speed_limits: [{ from_m: 0, kmh: 160 }]
  etcs: { level: 2, national_values: { contact_s: 25, contact_reaction: trip } }
events:
  - { at_m: 2000, etcs: { radio: lost } }
expect:
  events:
    - { event: fault, reason: connection-lost }
    - { event: emergency-brake, reason: radio-timeout }
  end_mode: PT
