name: Valley line
length_m: 1'800
gradients: gradients.csv
speed_limits: [{ from_m: 0, kmh: 50 }]
rack_sections: [{ from_m: 1100, to_m: 1450, downhill_kmh: [18, 23, 27.5] }]
signals: signals.csv
