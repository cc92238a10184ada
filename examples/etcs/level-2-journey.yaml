name: From level 0 into level 2, over a handover and back
system: etcs
vehicle: vehicle.yaml
line:
  length_m: 16000
  gradients: [{ from_m: 0, permille: 2 }, { from_m: 6000, permille: -8 }, { from_m: 11000, permille: 5 }]
  speed_limits: [{ from_m: 0, kmh: 140 }, { from_m: 3200, kmh: 200 }, { from_m: 12500, kmh: 140 }]
  temporary_restrictions: [{ from_m: 10000, to_m: 10400, kmh: 120 }]
  etcs:
    level: 0
    level_changes: [{ at_m: 3000, level: 2 }, { at_m: 14000, level: 0 }]
    handovers: [{ at_m: 8000 }]
    national_values: { unfitted_kmh: 160, contact_s: 40, contact_reaction: trip }
    texts: [{ at_m: 9000, text: Bauarbeiten im Nachbargleis, confirm: 'yes' }]
expect:
  events:
    - { event: mode, mode: UN }
    - { event: radio, reason: session-established }
    - { event: mode, mode: FS }
    - { event: radio, reason: handover }
    - { event: mode, mode: UN }
    - { event: radio, reason: session-ended }
  never: [warning, service-brake, emergency-brake, fault]
  arrives: true
