name: ETCS stops a driver who overlooks a signal
system: etcs
vehicle: train.json
line: main-line.yaml
events: [{ at_m: 400, driver: { hold_kmh: 75 } }]
expect: { events: [warning], stops_between_m: [900, 1480] }
