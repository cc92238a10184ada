# ZBMS 17.8: the track switches two outputs that serve no safety function.
name: A whistle board and the lights for a tunnel
vehicle: vehicle.yaml
line:
  length_m: 1500
  speed_limits: [{ from_m: 0, kmh: 50 }]
  switched_outputs:
    - { at_m: 600, action: pulse-1 }            # on for 2 s, the vehicle's zbms.output_1_pulse_s
    - { at_m: 800, action: on-2 }
    - { at_m: 1100, action: off-2 }
    - { at_m: 1300, action: on-2, direction: down }
start: { at_m: 100 }
expect:
  events:
    - { event: track, reason: switched-output, between_m: [599, 601] }
    - { event: track, reason: switched-output, between_m: [620, 630] }
    - { event: track, reason: switched-output, between_m: [799, 801] }
    - { event: track, reason: switched-output, between_m: [1099, 1101] }
  never: [{ event: track, reason: switched-output, between_m: [1101, 1500] }]
  outputs: [switched1, switched2]
  arrives: true
