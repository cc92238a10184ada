# An invented metre-gauge line. It lists no balises, so they are placed and programmed for it.
name: Oberwil to Unterbach
length_m: 4200
gradients:
  - { from_m: 0, permille: 0 }
  - { from_m: 400, permille: -18 }
  - { from_m: 1150, permille: -110 }
  - { from_m: 1750, permille: -12 }
  - { from_m: 2500, permille: -35 }
  - { from_m: 3700, permille: -4 }
speed_limits:
  - { from_m: 0, kmh: 40 }
  - { from_m: 320, kmh: 55 }
  - { from_m: 1950, kmh: 75 }
rack_sections:
  - { from_m: 1100, to_m: 1800, downhill_kmh: [18, 23, 27.5] }
signals:
  - { name: Oberwil exit, at_m: 160, danger_point_m: 215, aspect: proceed }
  - { name: Unterbach entry, at_m: 3800, danger_point_m: 3850, aspect: stop }
