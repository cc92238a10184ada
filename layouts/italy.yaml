title: SCMT and SSC settings and events
doc: |
  The section `italy` of a configuration, the numbers in an information point's telegram, and the event reasons of SCMT
  and SSC. [SCMT and SSC](../italy.md) describes their use.
constants:
  CODE_COUNT: [10, Values of `RscCode`]
  ITALY_STATE_VERSION: [17, "Of `ItalyPersistentState`. It differs from those of the other systems, whose state a board may still hold"]
records:
  ItalyPersistentState:
    doc: What the unit keeps over a loss of power.
    fields:
      version: [u8, "`ITALY_STATE_VERSION`"]
      onSightCab: [u8, "The `Cab` that must run on sight up to a main signal, or 0", 0, 2]
      lostSignal: [u8, "One more than the `SignalKind` whose procedure holds meanwhile, or 0", 0, 9]
      flags: [u8, "`KeptFlag`"]
      check: [u32, As in a frame]
  ItalySettings:
    doc: The real figures are not public, except where a clause is named.
    fields:
      warningToleranceMmS: [u16, Above a limit; SCMT only, 0, 2800]
      emergencyToleranceMmS: [u16, Not less than the warning's, 0, 2800]
      warningLeadMs: [u16, The warning comes this long before the service brake would have to act, 0, 20000]
      releaseMmS: [u16, Release speed of SCMT and approach speed of SSC (annex 5.1), 1000, 16700]
      reducedReleaseMmS: [u16, Reduced release speed of SCMT, 500, 16700]
      creepMmS: [u16, The curve to the danger point of a short overlap ends at this speed, 500, 19500]
      onSightMmS: [u16, Limit in SR and OS and while one signal is excluded, 1000, 16700]
      wrongLineMmS: [u16, Limit on entering from the wrong line, 1000, 44444]
      bankedMmS: [u16, Limit while an uncoupled engine pushes, 1000, 44444]
      divergingMmS: [u16, The one limit of SSC on diverging routes, 1000, 44444]
      unfittedMmS: [i32, Limit beyond the end of an equipped line, 1000, 112000]
      brakeLimitMmS: [i32*6, The highest speed that each brake model allows, 1000, 112000]
      codeMmS: [i32*10, "Limit for each `RscCode`", 1000, 112000]
      codeFallMmS2: [i32, The limit falls to that of a new code at most this fast, 10, 2000]
      acknowledgeMs: [i32, Time to acknowledge a more restrictive code, 500, 60000]
      rscSwitchMs: [i32, Time to switch RSC on or off once the track asks for it, 500, 60000]
      vigilanceFromMmS: [i32, Vigilance is active above this speed, 0, 5600]
      vigilanceHeldMs: [i32, The pedal must be lifted within this time, 5000, 600000]
      vigilanceLiftedMs: [i32, From a lifted or overdue pedal to the alarm, 500, 60000]
      vigilanceAlarmMs: [i32, From the alarm to the emergency brake, 500, 60000]
      signalExclusionMm: [i32, An exclusion for one signal lapses after this distance, 10000, 2000000]
      movementMm: [i32, Movement backwards or in stand-by before the emergency brake, 100, 50000]
      unknownGradientPpm: [i32, Assumed where the track gives no gradient, -500000, 0]
      rank: [u8, "0 to 3 for A, B, C and P", 0, 3]
enums:
  KeptFlag:
    doc: Bits of `ItalyPersistentState.flags`.
    bits:
      ReadsNoPoints: [0, Every announced point was lost and none has been read since]
      ReachedStation: [1, A train with failed protection has come as far as it may]
  RscCode:
    doc: The codes of RSC from the most restrictive. Rates are pulses a minute on the 50 Hz and the 178 Hz carrier.
    values:
      Absent: [0, No code]
      Code75: [1, "75"]
      Code120: [2, "120"]
      Code120Star: [3, 120 and 75]
      Code120DoubleStar: [4, 120 and 120]
      Code180: [5, "180"]
      Code180Star: [6, 180 and 75]
      Code270: [7, "270"]
      Code270Star: [8, 270 and 75]
      Code270DoubleStar: [9, 270 and 120]
  SignalKind:
    doc: What an information point belongs to. The first nine are the cases a to i of annex 4.5.
    values:
      PermissiveBlock: [0, Permissive signal of the automatic block]
      AbsoluteBlock: [1, Signal of the automatic block that is not permissive]
      Departure: [2, Departure signal of a station in service]
      DisabledStationDeparture: [3, Departure signal of a station out of service]
      LetterA: [4, Unstaffed block post or departure signal with a lit A]
      StaffedBlockPost: [5, Staffed post of the manual block]
      LetterD: [6, Home signal of an unstaffed station with a lit D]
      LetterP: [7, Signal with a lit P on the automatic block]
      Distant: [8, Distant signal or any other point that announces aspects]
      LevelCrossing: [9, Signal that protects a level crossing]
      BufferStop: [10, Buffer stop]
  StopKind:
    doc: The first place ahead at which the train must stop.
    values:
      None: [0, There is none within the point's data]
      Signal: [1, A signal at stop]
      ReducedRelease: [2, A signal at stop with a short overlap]
      BufferStop: [3, A buffer stop]
  LimitKind:
    doc: Why an information point limits the speed.
    values:
      Line: [0, Line speed]
      SlowZone: [1, Temporary slow zone]
      Reduction: [2, Any other reduction]
      Route: [3, Diverging route beyond a signal]
      WrongLine: [4, Entry from the wrong line]
      OnSight: [5, Running on sight beyond a signal]
      BankingEnds: [6, "No limit, but the place at which a banking engine drops off. Only in version 2"]
  PointFlag:
    doc: What an information point says of its own place.
    bits:
      Stop: [0, Its signal is at stop]
      Coded: [1, The track beyond carries RSC codes]
      BankingEnds: [2, A banking engine drops off here]
      LineEnds: [3, The equipped line ends here]
  ItalyReason:
    doc: Event reasons of SCMT and SSC.
    values:
      PointLost: [700, An information point was missed or could not be used. The detail is its identity]
      PointForeign: [701, An announced point is not in this unit's open layout. The detail is its identity]
      CodeChanged: [702, RSC shows another code. The detail is its number]
      CodeNotAcknowledged: [703, A more restrictive code was not acknowledged in time]
      CodeAcknowledged: [704, The driver acknowledged a code]
      CodeLostAtStop: [705, Code 75 ended on coded track as it does beyond a signal at stop]
      RscSwitched: [706, The driver switched RSC. The detail is 1 for on]
      RscNotSwitched: [707, RSC was not switched on or off as the track asked]
      Vigilance: [708, The driver did not work the vigilance pedal]
      ReleaseLifted: [709, The signal ahead has cleared and the release speed no longer holds]
      SignalExcluded: [710, The driver excluded the protection for one signal]
      StretchExcluded: [711, The driver excluded the protection for a stretch of line]
      Included: [712, The protection is included again]
      FunctionFailed: [713, The protection function is reported as failed]
      EquippedLineEnds: [714, The train left the equipped line]
      BankingEnded: [715, The banking engine has dropped off]
      TrainNumber: [716, The driver entered the train number. The detail is the number]
      OnlyAtRest: [717, That is allowed only at rest]
      KeyRefused: [718, That key has no function now]
      DeclaredUnequipped: [719, The driver declared that the line is not equipped]
      ScmtRestartA: [720, Restart as past a permissive signal at stop]
      ScmtRestartB: [721, Restart on the controller's order; on sight to the next signal or until a code is received]
      ScmtRestartC: [722, Restart as after the sudden closing of a departure signal in a station in service]
      ScmtRestartD: [723, Restart as after the sudden closing of a departure signal in a station out of service]
      ScmtRestartE: [724, Restart as past the signal at stop with its A dark; an axle-counter block is not freed by hand]
      ScmtRestartF: [725, Restart as after the sudden closing of a block post's signal]
      ScmtRestartG: [726, Restart as past the signal at stop with its D dark]
      ScmtRestartH: [727, Restart as past the signal at stop with its P dark]
      ScmtRestartI: [728, Restart ready to stop at the next main signal]
      DeclaredSignalPassed: [730, The driver declared that the train has passed the next main signal]
      SscRestartA: [740, Restart on the controller's order; on sight to the next signal]
      SscRestartB: [741, Restart as after the sudden closing of a departure signal in a station in service]
      SscRestartC: [742, Restart as after the sudden closing of a departure signal in a station out of service]
      SscRestartD: [743, Restart as past the signal at stop with its A dark; an axle-counter block is not freed by hand]
      SscRestartF: [745, Restart as after the sudden closing of a block post's signal]
      SscRestartG: [746, Restart as past the signal at stop with its D dark]
      SscRestartH: [747, Restart as past the signal at stop with its P dark]
      SscRestartI: [748, Restart ready to stop at the next main signal]
