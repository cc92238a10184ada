# ZBMS 13.4, 18.6 and 18.12: three signals at stop, each with another kind of release.
name: Release by hand, by infill balise and by loop
vehicle: vehicle.yaml
line:
  length_m: 3600
  speed_limits: [{ from_m: 0, kmh: 60 }]
  signals:
    - { name: A, at_m: 1000, aspect: stop, release: manual, release_zone_m: 90, release_kmh: 30 }
    - { name: B, at_m: 2000, aspect: stop, release: infill }
    - { name: C, at_m: 3000, aspect: stop, release: loop }
start: { at_m: 100 }
events:
  # A and B clear when the train has already been told to stop at them.
  - { at_m: 930, signal: A, aspect: proceed }
  - { at_m: 1850, signal: B, aspect: proceed }
  # The train stops over the loop of C, and the driver moves off against it.
  - { at_m: 2850, driver: stops }
  - { at_rest: true, driver: { hold_kmh: 10 } }
  # A loop that gives another identity than the announced one counts as silent.
  - { after_s: 10, driver: stops, fault: loop-wrong-identity, for_s: 8 }
  - { after_s: 12, signal: C, aspect: proceed, driver: careful }
expect:
  events:
    - { event: release, reason: manual-release, between_m: [930, 1000] }
    - { event: release, reason: infill-release, between_m: [1890, 1920] }
    - { event: track, reason: departure-prevented }
    - { event: emergency-brake, reason: departure-against-loop }
    - { event: release, reason: loop-release }
  never: [warning, fault]
  displays: ["--7_", F, "...0", "..10", "...0", "----"]
  juridical: [manual-release, emergency-brake]
  arrives: true
