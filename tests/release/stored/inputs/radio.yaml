name: An emergency call outlasts the run
vehicle:
  length_m: 82
  max_speed_kmh: 80
  cycle_ms: 100
  brake_models:
    - emergency: { build_up_s: 1.8, deceleration_ms2: 1.15 }
      service: { build_up_s: 2.2, deceleration_ms2: 0.85 }
  radio: { reaction_s: 4 }
line:
  length_m: 500
  speed_limits: [{ from_m: 0, kmh: 60 }]
  radio_areas: [{ from_m: 0, area: 101 }]
events: radio-events.csv
expect: { events: [{ event: radio, reason: emergency-call-joined }], arrives: true }
