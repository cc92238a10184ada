name: ZBMS stops a driver who overlooks a signal
vehicle: railcar.yaml
line: line.yaml
start: { at_m: 60 }
events: [{ at_m: 200, driver: { hold_kmh: 48 } }]
expect: { events: [warning], stops_between_m: [400, 570] }
