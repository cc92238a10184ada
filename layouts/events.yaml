title: Events
doc: |
  The firmware reports what happens as log records. `zbms run` and `zbms log` show a record's `kind` as `event` and its
  `reason` by the names below. Reasons from 100 belong to one system each and are listed with its settings: ZBMS from 100,
  ETCS from 500, SCMT and SSC from 700, the radio and failed protection from 900.
constants:
  LOG_VERSION: [1, Version of a log record]
records:
  LogRecord:
    doc: One event.
    fields:
      version: [u8, "`LOG_VERSION`"]
      kind: [u8, "`EventKind`"]
      reason: [u16, A `Reason` or one of a system]
      check: [u32, As in a frame]
      clockS: [u32, Calendar time in seconds since 1970 (UTC)]
      uptimeMs: [u32, Since power-on; wraps]
      detail: [i32, Depends on the reason; 0 unless it says]
      referenceGroup: [u32, As in the output frame]
      frontM: [i32, From that group to the front of the train in metres]
      speedCmS: [u16, Measured speed]
      mode: [u8, "`Mode` after the event"]
      system: [u8, "`System`"]
enums:
  EventKind:
    doc: What happened.
    values:
      Mode: [1, The mode changed]
      Warning: [2, A warning began]
      ServiceBrake: [3, The unit applied the service brake]
      EmergencyBrake: [4, The unit applied the emergency brake]
      Fault: [5, A fault of the unit or of the trackside]
      BrakeReleased: [6, The unit released a brake]
      BaliseGroup: [7, A balise group was read. The detail is its identity]
      Driver: [8, The driver did something that the unit accepted]
      OperatingError: [9, The driver did something that the unit refused]
      Release: [10, The train was released from a braking curve]
      Odometry: [11, Slip or slide began or ended]
      Track: [12, The track told the unit something]
      Radio: [13, Something happened on the radio]
      Recorder: [14, About the diagnostic memory itself]
      Breach: [15, The train broke a rule for running on with failed protection]
  Reason:
    doc: Reasons that all systems share.
    values:
      None: [0, No further reason]
      PowerOn: [1, The unit was switched on]
      CeilingSpeed: [2, Too fast for the limit in force]
      SpeedTarget: [3, Too fast for a lower limit ahead]
      StopTarget: [4, Too fast for a stop ahead]
      RollBack: [5, The train moved backwards]
      MovedInStandBy: [6, The train moved in stand-by]
      SignalPassedAtStop: [7, The train passed a signal at stop]
      AuthorityOverrun: [8, The train passed the end of its authority]
      SlopeTooSteep: [9, The emergency brake cannot hold the train on a slope ahead]
      TableFull: [10, Track data did not fit; the unit kept a more restrictive form of it]
      SpeedRespected: [11, The speed is back at or below the permitted one]
      BrakeReset: [12, The driver reset the emergency brake]
      CabOpened: [13, A cab was occupied]
      CabClosed: [14, The cab was left]
      TrainData: [15, Train data were confirmed]
      TrackData: [16, Track data arrived]
      Isolation: [17, The isolation switch was thrown]
      NonLeading: [18, The non-leading contact changed]
      Shunting: [19, The driver switched shunting on or off]
      BrakeTest: [20, The driver tested the emergency brake]
      GroupMissed: [30, An announced balise group was not found in its window. The detail is its identity]
      GroupOutsideWindow: [31, An announced group was found outside its window. The detail is its identity]
      GroupIncomplete: [32, A balise of a group was not read. The detail is the group's identity]
      GroupInconsistent: [33, The telegrams of a group do not belong together. The detail is its identity]
      DefaultTelegram: [34, A balise or loop sent its fault telegram. The detail is its identity]
      TelegramMalformed: [35, A telegram breaks its layout. The detail is the sender's identity]
      BaliseUnreadable: [36, The bits of a balise held no telegram]
      GroupUnexpected: [37, A linked group was found that was not the announced one. The detail is its identity]
      GroupWrongDirection: [38, An announced group was passed the wrong way. The detail is its identity]
      SlipBegan: [40, A wheel slips or slides]
      SlipEnded: [41, The wheels roll true again]
      SensorFailed: [42, One pulse sensor is dead or disagrees. The detail is its number]
      OdometryLost: [43, The unit can no longer bound its speed]
      FrameCorrupt: [50, An input frame had a wrong version or length or check]
      FrameStale: [51, An input frame was repeated or left out]
      CycleLate: [52, An input frame came late]
      ConfigurationInvalid: [53, The configuration is missing or corrupt or out of range]
      BothCabsOccupied: [54, Both cabs are reported as occupied]
      RestartNeeded: [55, The unit must be restarted after isolation]
      LogFull: [56, The diagnostic memory is full and refuses routine records]
      EventsDropped: [57, Events came faster than they may be recorded. The detail is their number]
      Trap: [58, The firmware trapped or was stopped by its board. The detail is the board's `Failure`]
      PowerOff: [59, The unit lost power; reported by the host]
