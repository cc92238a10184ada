# The figures are illustrative.
name: Regional train
length_m: 110
max_speed_kmh: 160
train_category: 3                 # rank C
brake_models:
  - emergency: { build_up_s: 2.5, deceleration_ms2: 1.0 }
    service: { build_up_s: 3.5, deceleration_ms2: 0.8 }
