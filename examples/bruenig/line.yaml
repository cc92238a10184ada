# The Brünig line, from Luzern over the pass to Meiringen and Interlaken Ost. Not for use on the railway.
#
# Real, from the route diagram in the German Wikipedia: the name, kilometre and altitude of each station.
# Assumed: all else. Each gradient is the mean between two stations, which are taken to be level, or else is gathered on
# the rack. The racks' ends, the speeds, which stations have a loop, and the signals are guesses. Trains really reverse
# in Meiringen; here the line runs on through it.
name: Brünig line
length_m: 74000
gradients:
  - { from_m: 0, permille: 0 }
  - { from_m: 500, permille: 1.3 }          # Luzern to Horw
  - { from_m: 4300, permille: 0 }
  - { from_m: 4700, permille: 1.5 }         # Horw to Hergiswil Matt
  - { from_m: 7400, permille: 3.6 }         # Hergiswil Matt to Hergiswil
  - { from_m: 8500, permille: 0 }
  - { from_m: 8900, permille: -3.4 }        # Hergiswil to Alpnachstad
  - { from_m: 13000, permille: 0 }
  - { from_m: 13400, permille: 13.1 }       # Alpnachstad to Alpnach Dorf
  - { from_m: 14700, permille: 0 }
  - { from_m: 15100, permille: 4 }          # Alpnach Dorf to Sarnen
  - { from_m: 20400, permille: 0 }
  - { from_m: 20800, permille: -0.8 }       # Sarnen to Sachseln
  - { from_m: 23200, permille: 0 }
  - { from_m: 23600, permille: 2.5 }        # Sachseln to Giswil
  - { from_m: 29100, permille: 0 }
  - { from_m: 29670, permille: 98.6 }       # Giswil to Kaiserstuhl
  - { from_m: 31830, permille: 0 }
  - { from_m: 32400, permille: 16.9 }       # Kaiserstuhl to Lungern
  - { from_m: 35600, permille: 0 }
  - { from_m: 36170, permille: 114.3 }      # Lungern to Käppeli
  - { from_m: 37430, permille: 0 }
  - { from_m: 38350, permille: 76.8 }       # Käppeli to Brünig-Hasliberg
  - { from_m: 39730, permille: 0 }
  - { from_m: 40400, permille: -119 }       # Brünig-Hasliberg to Brunnenfluh
  - { from_m: 41950, permille: -50 }
  - { from_m: 42250, permille: -106.4 }     # Brunnenfluh to Meiringen
  - { from_m: 44200, permille: 0 }
  - { from_m: 45700, permille: -2.7 }       # Meiringen to Brienzwiler
  - { from_m: 53000, permille: 0 }
  - { from_m: 53400, permille: -2.1 }       # Brienzwiler to Brienz
  - { from_m: 57600, permille: 0 }
  - { from_m: 58000, permille: 11.5 }       # Brienz to Brienz West
  - { from_m: 59300, permille: 0.4 }        # Brienz West to Ebligen
  - { from_m: 61900, permille: 2.4 }        # Ebligen to Oberried
  - { from_m: 64800, permille: 0 }
  - { from_m: 65200, permille: -3.8 }       # Oberried to Niederried
  - { from_m: 68100, permille: 0 }
  - { from_m: 68500, permille: 7.8 }        # Niederried to Ringgenberg
  - { from_m: 70800, permille: 0 }
  - { from_m: 71200, permille: -12.6 }      # Ringgenberg to Interlaken Ost
  - { from_m: 73500, permille: 0 }
speed_limits:
  - { from_m: 0, kmh: 40 }
  - { from_m: 600, kmh: 75 }
  - { from_m: 13600, kmh: 100 }
  - { from_m: 29000, kmh: 60, down_kmh: 55 }
  - { from_m: 45900, kmh: 100 }
  - { from_m: 57400, kmh: 70 }
  - { from_m: 73400, kmh: 40 }
rack_sections:
  - { from_m: 29620, to_m: 31880, downhill_kmh: [18, 23, 27.5] }
  - { from_m: 36120, to_m: 37480, downhill_kmh: [18, 23, 27.5] }
  - { from_m: 38300, to_m: 39780, downhill_kmh: [18, 23, 27.5] }
  - { from_m: 40350, to_m: 44250, downhill_kmh: [18, 23, 27.5] }
stations:
  - { name: Luzern, from_m: 0, to_m: 380, tracks: 3, terminus: down, overlap_m: 50 }                 # km 0.0, 436 m
  - { name: Horw, from_m: 4310, to_m: 4690, tracks: 2, overlap_m: 50 }                               # km 4.5, 441 m
  - { name: Hergiswil Matt, from_m: 7340, to_m: 7460 }                                               # km 7.4, 445 m
  - { name: Hergiswil, from_m: 8510, to_m: 8890, tracks: 2, overlap_m: 50 }                          # km 8.7, 449 m
  - { name: Alpnachstad, from_m: 13010, to_m: 13390, tracks: 2, overlap_m: 50 }                      # km 13.2, 435 m
  - { name: Alpnach Dorf, from_m: 14710, to_m: 15090, tracks: 2, overlap_m: 50 }                     # km 14.9, 452 m
  - { name: Sarnen, from_m: 20410, to_m: 20790, tracks: 2, overlap_m: 50 }                           # km 20.6, 473 m
  - { name: Sachseln, from_m: 23210, to_m: 23590, tracks: 2, overlap_m: 50 }                         # km 23.4, 471 m
  - { name: Giswil, from_m: 29110, to_m: 29490, tracks: 2, overlap_m: 50 }                           # km 29.3, 485 m
  - { name: Kaiserstuhl, from_m: 32010, to_m: 32390, tracks: 2, overlap_m: 50 }                      # km 32.2, 698 m
  - { name: Lungern, from_m: 35610, to_m: 35990, tracks: 2, overlap_m: 50 }                          # km 35.8, 752 m
  - { name: Käppeli, from_m: 37610, to_m: 37990, tracks: 2, overlap_m: 50 }                          # km 37.8, 896 m
  - { name: Brünig-Hasliberg, from_m: 39910, to_m: 40290, tracks: 2, overlap_m: 50 }                 # km 40.1, 1002 m
  - { name: Brunnenfluh, from_m: 41950, to_m: 42250, tracks: 2, points_kmh: 25, overlap_m: 50 }      # km 42.1, 810 m
  - { name: Meiringen, from_m: 45310, to_m: 45690, tracks: 3, overlap_m: 50 }                        # km 45.5, 595 m
  - { name: Brienzwiler, from_m: 53010, to_m: 53390, tracks: 2, overlap_m: 50 }                      # km 53.2, 575 m
  - { name: Brienz, from_m: 57610, to_m: 57990, tracks: 2, overlap_m: 50 }                           # km 57.8, 566 m
  - { name: Brienz West, from_m: 59240, to_m: 59360 }                                                # km 59.3, 581 m
  - { name: Ebligen, from_m: 61840, to_m: 61960 }                                                    # km 61.9, 582 m
  - { name: Oberried, from_m: 64810, to_m: 65190, tracks: 2, overlap_m: 50 }                         # km 65.0, 589 m
  - { name: Niederried, from_m: 68110, to_m: 68490, tracks: 2, overlap_m: 50 }                       # km 68.3, 578 m
  - { name: Ringgenberg, from_m: 70810, to_m: 71190, tracks: 2, overlap_m: 50 }                      # km 71.0, 596 m
  - { name: Interlaken Ost, from_m: 73620, to_m: 74000, tracks: 2, terminus: up, overlap_m: 50 }     # km 74.0, 567 m
tracks:
  - { name: Meiringen works, from_m: 45720, to_m: 45950, leaves: main, points_kmh: 20 }
