title: Curves
doc: |
  A module's export `inspectCurve(curve)` gives the speed of one curve at the train's present place in mm/s, or -1 where
  no speed is supervised. It is for charts, and has no effect on any output frame.
enums:
  Curve:
    doc: The four curves of ZBMS 18.5.4, from the lowest.
    values:
      Permitted: [0, Warning and service brake end at or below it]
      Warning: [1, The buzzer sounds above it]
      Service: [2, The service brake is applied above it]
      Emergency: [3, The emergency brake is applied above it]
