# An invented train for a rack of 179 per mille. No real vehicle's brake figures are public.
name: Three-car rack and adhesion unit
length_m: 56
max_speed_kmh: 80
antenna_to_front_m: 4
rotating_mass_percent: 10
brake_models:
  - emergency: { build_up_s: 1.4, deceleration_ms2: 1.25 }
    service: { build_up_s: 1.8, deceleration_ms2: 0.95 }
rack:
  speed_category: 3
  emergency: { build_up_s: 0.6, deceleration_ms2: 3 }
  service: { build_up_s: 1, deceleration_ms2: 2.5 }
