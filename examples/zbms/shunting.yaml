# ZBMS 9.2, 9.3, 14.2, 18.9 and 18.10.
name: Past a failed signal in SH, then a faulty level crossing and a work site
vehicle: vehicle.yaml
line:
  length_m: 3600
  speed_limits: [{ from_m: 0, kmh: 60 }]
  signals:
    - { name: Exit, at_m: 600, aspect: stop }
    - { name: Entry, at_m: 3300, stop_if_shunting: true }
  level_crossings: [{ name: Mill road, at_m: 1800 }]
  temporary_restrictions: [{ from_m: 2500, to_m: 2700, kmh: 30, warning: true }]
start: { at_m: 100 }
events:
  # The signal does not clear. By order, the driver passes it in SH, and leaves SH behind it.
  - { at_m: 500, driver: stops }
  - { at_rest: true, press: shunting }
  - { after_s: 1, driver: { hold_kmh: 15 } }
  - { at_m: 650, press: shunting, driver: careful }
  - { at_m: 700, crossing: Mill road, faulty: true }
  # Leaving a station as a shunting movement is stopped even at a clear signal.
  - { at_m: 3000, driver: stops }
  - { at_rest: true, press: shunting }
  - { after_s: 1, driver: { hold_kmh: 25 } }
expect:
  events:
    - { event: track, reason: signal-passed-at-stop, mode: SH }
    - { event: mode, mode: SR }
    - { event: mode, mode: FS }
    - { event: fault, reason: crossing-faulty }
    - { event: warning, reason: restriction-warning, between_m: [2190, 2210] }
    - { event: emergency-brake, reason: stop-if-shunting }
  never: [service-brake, { event: emergency-brake, between_m: [0, 3300] }]
  displays: [П 30, r 80, E121, ⏏]
  stops_between_m: [3300, 3340]
