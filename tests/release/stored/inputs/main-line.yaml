length_m: 2000
gradients: [{ from_m: 0, permille: 0 }, { from_m: 600, permille: -8 }]
speed_limits: speeds.csv
signals:
  - { name: Exit, at_m: 300, italy: { kind: departure } }
  - { name: Home, at_m: 1400, danger_point_m: 1480, aspect: stop }
