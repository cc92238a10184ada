name: A stopping train over the Brünig pass, from Giswil to Meiringen
vehicle: vehicle.yaml
line: line.yaml
start: { track: Giswil 2 }
route: [Lungern 2, Brunnenfluh 2, Meiringen 3]
stops: [Kaiserstuhl, { station: Lungern, dwell_s: 90 }, Brünig-Hasliberg, Meiringen]
expect:
  never: [warning, service-brake, emergency-brake]
  stops_between_m: [45560, 45590]
  safe: true
