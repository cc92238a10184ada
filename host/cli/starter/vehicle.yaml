# A vehicle. The figures are illustrative; every key that is left out has a default.
format_version: 1
name: Metre-gauge railcar
length_m: 40                      # of the whole train
max_speed_kmh: 80
antenna_to_front_m: 3             # from the balise antenna to the front
rotating_mass_percent: 8          # left out: 15 uphill and 2 downhill, the worst of each

brake_models:                     # the driver confirms the first, unless a scenario picks another
  - name: normal
    emergency:
      build_up_s: 1.5             # no force until then, full force after
      deceleration_ms2:           # guaranteed on the level: one number, or steps by speed
        - { from_kmh: 0, ms2: 1.25 }
        - { from_kmh: 60, ms2: 1.1 }
    service: { build_up_s: 2, deceleration_ms2: 0.9 }

zbms:
  reduced_kmh: 10                 # the limit without line data, as in the standard's annex; left out: 20
  after_shunting_kmh: 10

# A vehicle with a cog wheel also has:
# rack:
#   speed_category: 2
#   emergency: { build_up_s: 0.8, deceleration_ms2: 2.5 }
#   service: { build_up_s: 1.2, deceleration_ms2: 1.8 }
