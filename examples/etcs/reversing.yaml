name: A train of baseline 2 reverses out of a tunnel and overruns the distance
system: etcs
vehicle:
  length_m: 200
  max_speed_kmh: 160
  brake_models:
    - emergency: { build_up_s: 2, deceleration_ms2: 1.15 }
      service: { build_up_s: 3, deceleration_ms2: 0.85 }
  etcs: { baseline: 2.3.0d }
line:
  length_m: 5000
  speed_limits: [{ from_m: 0, kmh: 80 }]
  etcs:
    reversing_areas: [{ from_m: 1500, to_m: 3000, distance_m: 2000, kmh: 40 }]
events:
  - { at_m: 2000, driver: stops }
  - { at_rest: true, etcs: { request: reverse } }
  - { after_s: 2, driver: { hold_kmh: 35, reverse: true } }
  - { after_s: 140, driver: stops }
expect:
  events:
    - { event: mode, mode: RV }
    - { event: emergency-brake, reason: distance-overrun }
    - brake-released
  end_mode: RV
