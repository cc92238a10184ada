# To see the breach marked: zbms run examples/italy/failed-unit.yaml --log unit.log && zbms log unit.log
name: A unit fails and is isolated, and its lone driver runs too fast
system: scmt
vehicle: train.yaml
line: line.yaml
events:
  - { at_m: 2000, fault: late-cycle }                      # a system fault, and so the emergency brake
  - { at_rest: true, isolation: true }                     # alone and with no function left: 50 km/h to the next station
  - { at_m: 4000, driver: { hold_kmh: 70 } }
  - { at_m: 4800, driver: careful }
  - { at_m: 8000, station: suitable }
expect:
  events:
    - { event: mode, mode: SF }
    - { event: mode, mode: IS }
    - { event: breach, reason: failure-limit-exceeded }
    - { event: driver, reason: breach-ended }
  never: [{ event: breach, reason: beyond-station }]
  stops_between_m: [8000, 8200]
