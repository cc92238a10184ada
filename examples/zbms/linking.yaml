# The example of ZBMS 18.5.3: groups 200 m apart, each laid to within 5 m. With 2 % of odometric error, the next group
# may come about 14 m early or late.
name: One group just inside its window, and one just outside
vehicle: vehicle.yaml
line:
  length_m: 1200
  speed_limits: [{ from_m: 0, kmh: 30 }]
  linking: { tolerance_m: 5 }
  balises:
    - { at_m: 200 }
    - { at_m: 400, laid_off_by_m: -13.5 }
    - { at_m: 600 }
    - { at_m: 800, laid_off_by_m: -14.2 }
start: { at_m: 100 }
driver: { omits: [reset] }
expect:
  events: [{ event: emergency-brake, reason: group-outside-window, between_m: [785, 795] }]
  never: [{ event: fault, between_m: [0, 785] }]
  end_mode: FS
