# The Schöllenen line, from Göschenen up the gorge to Andermatt. Not for use on the railway.
#
# Real, from the route diagram in the German Wikipedia:
#   km 0.00 Göschenen, 1106 m     km 0.26 the rack begins     km 1.27 Steinlekehr, 1215 m
#   km 2.77 the rack ends         km 3.77 Andermatt, 1436 m   the steepest slope, 179 per mille
# Assumed: all else. The gradients meet those three altitudes, but where they change is a guess. So are the speeds,
# the tracks of the stations, and the signals.
name: Schöllenen line
length_m: 4300
gradients:
  - { from_m: 0, permille: 0 }
  - { from_m: 310, permille: 125.3 }
  - { from_m: 1120, permille: 50 }
  - { from_m: 1420, permille: 179 }
  - { from_m: 2000, permille: 151.8 }
  - { from_m: 2650, permille: 20 }
  - { from_m: 3200, permille: 0 }
speed_limits:
  - { from_m: 0, kmh: 30 }
  - { from_m: 2800, kmh: 50, down_kmh: 40 }
rack_sections:
  - { from_m: 260, to_m: 2770, downhill_kmh: [14, 17, 21], uphill_kmh: 30 }
stations:
  - { name: Göschenen, from_m: 0, to_m: 230, tracks: 2, terminus: down, points_kmh: 25, overlap_m: 50 }
  - { name: Steinlekehr, from_m: 1120, to_m: 1420, tracks: 2, points_kmh: 20, overlap_m: 50 }
  - { name: Andermatt, from_m: 3570, to_m: 3970, tracks: 3, points_kmh: 30, overlap_m: 50 }
tracks:
  - { name: Andermatt depot, from_m: 4000, to_m: 4200, leaves: main, points_kmh: 15 }
