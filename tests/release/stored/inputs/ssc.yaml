name: SSC stops a driver who overlooks a signal
system: ssc
vehicle: train.json
line: main-line.yaml
events: [{ at_m: 400, driver: { hold_kmh: 75 } }]
expect: { events: [emergency-brake], stops_between_m: [900, 1480] }
