# ZBMS 17.3, 18.11.3, 18.15, 18.16 and the annex: the keys are pressed one by one, and each kind of fault shows.
name: Brake test, train data and the three kinds of fault
vehicle: vehicle.yaml
line:
  length_m: 2000
  speed_limits: [{ from_m: 0, kmh: 50 }]
start: { at_m: 100 }
driver: absent
events:
  - { at_s: 1, cab: a }
  - { after_s: 1, press_in_other_cab: shunting }                  # has no effect
  - { after_s: 1, press: [test, reset, enter] }
  - { after_s: 2, press: [enter, enter, down, enter, enter] }     # brake model, length, 75 km/h, continuous
  - { after_s: 3, driver: careful }
  - { at_m: 500, press: test }                                    # an operating error: not at rest
  - { at_m: 700, fault: next-balise-group-foreign }               # a fault of the trackside
  - { at_m: 1500, fault: late-cycle }                             # a system fault
expect:
  displays: [b  1, L 40, v 80, v 75, A  C, r 20, "----", E10, E120, E452]
  lamps: [enter, emergency-brake, fault, emergency-brake, fault, fault]
  events:
    - { event: emergency-brake, reason: brake-test }
    - { event: brake-released, reason: brake-reset }
    - { event: operating-error, reason: not-at-rest }
    - { event: fault, reason: foreign-telegram }
    - { event: driver, reason: acknowledged }
    - { event: emergency-brake, reason: cycle-late }
  never: [{ event: mode, mode: SH }]
  end_mode: SF
