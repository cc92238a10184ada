# `npm start` runs this. The driver takes the gorge with care, and then forgets that the line ends in Göschenen.
name: Down the Schöllenen, and on towards the buffer stop
vehicle: vehicle.yaml
line: line.yaml
start: { track: Andermatt 3, direction: down }
route: [Steinlekehr 2, Göschenen 2]
stops: [{ station: Steinlekehr, dwell_s: 20 }]
events:
  - { at_m: 170, driver: { hold_kmh: 28 }, fault: service-brake-fails }
expect:
  events: [warning, service-brake, { event: emergency-brake, reason: stop-target }]
  stops_between_m: [0, 60]
  safe: true
