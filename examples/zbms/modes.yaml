# ZBMS 9.1 and 18.1: every mode but UN, which point-supervision.yaml shows.
name: From power-on through a change of ends to isolation
vehicle: vehicle.yaml
line:
  length_m: 2000
  speed_limits: [{ from_m: 0, kmh: 50 }]
start: { at_m: 100 }
events:
  # The careful driver has entered the train data, and the first balise group has brought FS.
  - { at_m: 800, driver: stops }
  - { at_rest: true, press: shunting }
  - { after_s: 2, press: shunting }
  # Another engine is coupled in front for a moment.
  - { after_s: 2, non_leading: true }
  - { after_s: 2, non_leading: false }
  # The driver walks to the other cab, and drives back.
  - { after_s: 5, cab: none }
  - { after_s: 20, cab: b, driver: careful }
  - { after_s: 60, driver: stops }
  # Leaving isolation is a system fault until the unit is restarted.
  - { at_rest: true, isolation: true }
  - { after_s: 5, isolation: false }
  - { after_s: 5, fault: power-loss }
expect:
  events:
    - { event: mode, mode: SL, reason: power-on }
    - { event: mode, mode: SB }
    - { event: mode, mode: SR, reason: train-data }
    - { event: mode, mode: FS }
    - { event: mode, mode: SH }
    - { event: mode, mode: SR }
    - { event: mode, mode: NL }
    - { event: mode, mode: SL, reason: cab-closed }
    - { event: mode, mode: FS }
    - { event: mode, mode: IS }
    - { event: mode, mode: SF, reason: restart-needed }
    - { event: mode, reason: power-on }
  never: [warning, service-brake]
  end_mode: SR
