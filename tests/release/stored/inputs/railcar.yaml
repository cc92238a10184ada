name: Triebwagen Bhe 4/6
length_m: 44,5
max_speed_kmh: 80
antenna_to_front_m: { a: 3, b: 5 }
rotating_mass_percent: 12
cycle_ms: 100
voltages: ac-11kv
brake_models:
  - name: normal
    emergency: { build_up_s: 1.5, deceleration_ms2: 1.2 }
    service: { build_up_s: 2, deceleration_ms2: 0.9 }
rack:
  speed_category: 2
  emergency: { build_up_s: 0.8, deceleration_ms2: 2.6 }
  service: { build_up_s: 1.2, deceleration_ms2: 1.9 }
zbms: { reduced_kmh: 35 }
