# ZBMS 8.1, 18.2 and 18.4: a mixed line with magnets, then continuous supervision, then balises used as points.
name: Magnets and balises warn, check the speed and stop the train
vehicle: vehicle.yaml
line:
  length_m: 5000
  speed_limits: [{ from_m: 0, kmh: 50 }]
  point_sections:
    - { from_m: 0, to_m: 1800, by: magnets }
    - { from_m: 2800, to_m: 5000, by: balises }
  speed_checks: [{ at_m: 1400, kmh: 30 }]
  magnets: [{ at_m: 2300, poles: [N, N] }]      # a stop that continuous supervision must ignore
  signals:
    - { name: A, at_m: 900, aspect: stop }      # its warning is 400 m before it
    - { name: B, at_m: 4000, danger_point_m: 4120 }
start: { at_m: 100 }
events:
  - { at_m: 800, signal: A, aspect: proceed }
  - { at_m: 3000, signal: B, aspect: stop }
  - { at_m: 3000, driver: { hold_kmh: 45 } }    # acknowledges the warning of B, and does not brake
expect:
  events:
    - { event: mode, mode: UN }
    - { event: warning, reason: signal-warning, between_m: [500, 510] }
    - { event: driver, reason: acknowledged }
    - { event: mode, mode: FS, between_m: [1795, 1810] }
    - { event: mode, mode: UN, between_m: [2795, 2810] }
    - { event: warning, reason: signal-warning, between_m: [3595, 3610] }
    - { event: emergency-brake, reason: signal-passed-at-stop, between_m: [4000, 4005] }
  never: [{ event: emergency-brake, between_m: [0, 4000] }]
  displays: [un_P, un7_, "----", un_P]
  stops_between_m: [4050, 4120]
