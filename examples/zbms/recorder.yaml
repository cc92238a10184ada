# ZBMS 17.7 and 18.17. To keep the diagnostic memory and read it:
#   zbms run examples/zbms/recorder.yaml --log run.log && zbms log run.log
name: What the recorder is told about a bad day
vehicle: vehicle.yaml
line:
  length_m: 3000
  speed_limits: [{ from_m: 0, kmh: 50 }]
start: { at_m: 100 }
events:
  - { at_m: 500, driver: { hold_kmh: 70 } }
  - { at_m: 900, driver: careful, fault: next-balise-group-missing }
  - { at_m: 2000, driver: stops }
  - { at_rest: true, press: shunting }
  - { after_s: 5, isolation: true }
expect:
  juridical: [service-brake, trackside-fault, emergency-brake, shunting, isolation]
  events:
    - { event: warning, reason: ceiling-speed }
    - { event: service-brake, reason: ceiling-speed }
    - { event: brake-released, reason: speed-respected }
    - { event: fault, reason: group-missed }
    - { event: brake-released, reason: brake-reset }
    - { event: mode, mode: IS }
