name: SSC loses the point of a departure signal, and the train restarts on sight
system: ssc
vehicle: train.yaml
line: line.yaml
events:
  - { at_m: 380, fault: next-balise-group-missing }
expect:
  events:
    - { event: emergency-brake, reason: point-lost }
    - { event: track, reason: ssc-restart-b }
    - brake-released
    - { event: mode, mode: FS }
  displays: [PI-b]
  stops_between_m: [10950, 11000]
