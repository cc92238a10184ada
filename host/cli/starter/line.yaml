# A line. Its balise groups are placed and programmed for you, unless you list them under `balises`.
# `import: FILE` takes length, gradients and speed limits from a TTOBench or railtoolkit file.
# Each list may also be the name of a CSV file, such as `gradients: gradients.csv`.
format_version: 1
name: Lakeside branch
length_m: 3000

gradients:                        # each holds up to the next; uphill is positive
  - { from_m: 0, permille: 0 }
  - { from_m: 500, permille: 15 }
  - { from_m: 1200, permille: -25 }
  - { from_m: 2400, permille: -5 }

speed_limits:
  - { from_m: 0, kmh: 40 }
  - { from_m: 400, kmh: 70 }
  - { from_m: 1500, kmh: 55 }

signals:                          # a train must stop before the danger point, whatever its driver does
  - { name: Exit, at_m: 200, danger_point_m: 240, aspect: proceed }
  - { name: Home, at_m: 2600, danger_point_m: 2650, aspect: stop }

# stations:                       # a passing loop with its platforms and signals; see docs/stations.md
#   - { name: Lakeside, from_m: 1600, to_m: 2000, tracks: 2 }
