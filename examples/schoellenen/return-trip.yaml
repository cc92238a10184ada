name: Up the Schöllenen, and back by the other track of the passing loop
vehicle: vehicle.yaml
line: line.yaml
start: { track: Göschenen 1 }
route: [Andermatt 2]
stops: [Steinlekehr, { station: Andermatt, dwell_s: 60 }, Göschenen]
events:
  - { at_m: 3700, note: arriving in Andermatt }
  - { at_rest: true, cab: none }
  - { after_s: 20, cab: b, route: [Steinlekehr 2, Göschenen 2] }
  # On the way back it waits in the loop for a train that comes up.
  - { at_m: 2500, trip: 2, signal: Steinlekehr exit 2 down, aspect: stop }
  - { at_rest: true, note: waiting in Steinlekehr }
  - { after_s: 45, signal: Steinlekehr exit 2 down, aspect: proceed }
expect:
  events: [{ event: track, reason: repositioned, between_m: [1380, 1420] }]
  never: [warning, service-brake, emergency-brake]
  stops_between_m: [0, 25]
  safe: true
