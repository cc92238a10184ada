title: ZBMS settings and events
doc: |
  The section `zbms` of a configuration, the state that a ZBMS unit keeps over power loss, and its own event reasons.

  The display shows an operating error as `E` and its reason less 300, and a fault to acknowledge as `E` and its reason,
  plus 100 if it is a shared one. A system fault is `E` and its reason plus 400.
constants:
  PERSISTENT_VERSION: [1, Version of `ZbmsPersistentState`]
  PERSISTENT_VERSION_2: [2, Version of `ZbmsPersistentStateV2`]
records:
  MagnetRule:
    doc: One row of the pole table.
    fields:
      pattern: [u32, "Four bits a receiver, the first lowest. Zero if it met no magnet, else a 1 followed by a bit a magnet: 0 north, 1 south"]
      meaning: [u16, "`MagnetMeaning`", 0, 8]
      speedMmS: [u16, For a speed check]
  ZbmsSettings:
    doc: All figures are the operator's to choose.
    fields:
      warningToleranceMmS: [u16, Above a limit in adhesion operation, 0, 5600]
      serviceToleranceMmS: [u16, Not less than the warning's, 0, 5600]
      emergencyToleranceMmS: [u16, Not less than the service brake's, 0, 5600]
      rackWarningPermille: [u16, Above a limit in rack operation, 0, 60]
      rackServicePermille: [u16, Not less than the warning's, 0, 60]
      rackEmergencyPermille: [u16, "Not less than the service brake's. Wheel error and measuring take the rest of the 10 % in ZBMS 18.14", 0, 60]
      approachWarningMmS: [u16, Above an approach or release speed, 0, 2800]
      approachEmergencyMmS: [u16, Not less than the warning's, 0, 2800]
      warningLeadMs: [u16, The warning curve lies this long before the service curve, 0, 20000]
      permittedLeadMs: [u16, And the permitted curve this long, 0, 20000]
      reducedMmS: [u16, Limit in SR, 1000, 44444]
      afterShuntingMmS: [u16, Limit in SR after shunting, 1000, 44444]
      noLoopMmS: [u16, Limit when an announced loop is silent, 500, 2777]
      shuntingEntryMmS: [u16, Shunting is accepted below this speed, 1, 44444]
      stationShuntingMmS: [u16, Limit in SH, 1000, 44444]
      lineShuntingMmS: [u16, Limit in SH on the open line, 1000, 44444]
      rackDownhillFallbackMmS: [u16, Limit on the rack without track data, 1000, 11111]
      rackUphillFallbackMmS: [u16, The same when the train is known to climb, 1000, 11111]
      rollBackMm: [i32, Backward movement before the emergency brake, 100, 50000]
      standByMm: [i32, Movement in stand-by before the emergency brake, 100, 50000]
      departureMm: [i32, Movement against a departure prevention before the emergency brake, 100, 50000]
      magnetWindowMm: [i32, Magnets this close to the first make one combination, 100, 20000]
      lengthStepMm: [i32, Step of the train length entry; 0 if the length is fixed, 0, 100000]
      unknownGradientPpm: [i32, Assumed where the track gives no gradient, -500000, 0]
      acknowledgeMs: [i32, Time to acknowledge a warning, 500, 60000]
      warningFlashMs: [i32, How long lamp and display flash after a point, 0, 600000]
      changeOverMs: [i32, Time to change the regime once asked, 500, 600000]
      earlyChangeOverMs: [i32, How long before being asked the regime may be changed, 500, 600000]
      loopTimeoutMs: [i32, A loop counts as silent after this time, 200, 10000]
      output1PulseMs: [i32, Length of the pulse of switched output 1, 400, 60000]
      trainCategory: [u8, Counted from 0, 0, 3]
      rackCategory: [u8, Speed category on the rack; counted from 0, 0, 2]
      options: [u16, "`ZbmsOption`"]
      magnetRuleCount: [u16, Rows in use, 0, 16]
      magnetRules: [MagnetRule*16, The pole table]
  ZbmsPersistentState:
    doc: Version 1 of what outlasts a loss of power. The unit still reads it.
    fields:
      version: [u8, "`PERSISTENT_VERSION`"]
      regime: [u8, "`Regime` of the track for a train running towards cab A; `unstated` is a rack of unknown slope", 0, 3]
      cab: [u8, The `Cab` last occupied and so the direction of travel, 1, 2]
      reserved: [u8, Zero]
      check: [u32, As in a frame]
  ZbmsPersistentStateV2:
    doc: What the unit keeps over a loss of power (ZBMS 18.8, 7.7).
    fields:
      version: [u8, "`PERSISTENT_VERSION_2`"]
      regime: [u8, "As in version 1, but rack while any part of the train is on one", 0, 3]
      cab: [u8, As in version 1, 1, 2]
      isLeavingRack: [u8, 1 if that cab's end has left the rack, 0, 1]
      check: [u32, As in a frame]
      loopTowardsA: [i32, "One more than the identity of the announced loop, or 0", 0, 16777216]
      loopTowardsB: [i32, The same for a train running towards cab B, 0, 16777216]
      areaAtAntenna: [u8, "Supervision at that cab: 0 not known, 1 continuous, 2 point, 3 none, 4 doubtful", 0, 4]
      areaAtRear: [u8, The same 500 m beyond the other end, 0, 4]
      rackDistanceM: [i16, "From that cab back to a rack that the train has just left; negative for one just ahead, and 0 for none"]
      hasReachedStation: [u8, 1 if a train with failed protection has come as far as it may, 0, 1]
enums:
  ZbmsOption:
    doc: Bits of `ZbmsSettings.options`.
    bits:
      EnterMaxSpeed: [0, The driver enters the train's top speed]
      EnterSupervision: [1, The driver chooses point or continuous supervision at the first entry]
      ShuntingWarning: [2, Passing a signal at stop in SH gives a warning]
      GroupPulse: [3, The recorder's output for manual release pulses at each balise group instead]
      StartsInPoint: [4, Point supervision holds until a balise group or the driver says otherwise]
  MagnetMeaning:
    doc: What a combination of magnets says. One that is not in the table stops the train.
    values:
      Stop: [0, Emergency brake]
      Clear: [1, The signal is clear]
      Warning: [2, Warning to acknowledge]
      SpeedCheck: [3, Emergency brake above a speed]
      RestrictionWarning: [4, Warning of a temporary restriction to acknowledge]
      Adhesion: [5, Change to adhesion]
      RackUphill: [6, Change to rack; it climbs]
      RackDownhill: [7, Change to rack; it falls]
      Ignore: [8, Nothing; such as a magnet for the other direction]
  Regime:
    doc: How a train runs on a piece of track. Packet 44 uses the same numbers.
    values:
      Unstated: [0, Not said]
      Adhesion: [1, Adhesion]
      RackUphill: [2, Rack and climbing]
      RackDownhill: [3, Rack and falling]
  ZbmsReason:
    doc: Event reasons of ZBMS.
    values:
      ForeignTelegram: [120, A packet 44 for ZBMS is not in this unit's open layout. The detail is the sender's identity]
      CrossingFaulty: [121, A level crossing ahead is faulty]
      UnknownMagnets: [122, A combination of magnets is not in the pole table. The detail is its pattern]
      DepartureAgainstLoop: [200, The train moved off while the loop said stop]
      LoopAtStop: [201, The train ran onto a loop that says stop without track data]
      NotAcknowledged: [202, A warning was not acknowledged in time]
      SignalWarning: [203, The point supervision announces a restrictive signal]
      RestrictionWarning: [204, A temporary restriction lies ahead]
      SpeedCheck: [205, Too fast at a speed check]
      StopIfShunting: [206, Shunting movements must stop here]
      ChangeOverRequested: [207, The driver must change between adhesion and rack. The detail is 1 for rack]
      ChangeOverMissed: [208, The regime was not changed in time]
      ChangeOverTooEarly: [209, The regime was changed and the track did not ask for it in time]
      GroupPassedWhileBraking: [210, A balise group was passed under the emergency brake]
      PointSupervision: [211, The track changed to point supervision]
      ManualRelease: [212, The driver released the braking curve]
      LoopRelease: [213, A loop said proceed]
      InfillRelease: [214, An infill balise said proceed]
      LoopAnnounced: [215, A loop was announced. The detail is its identity]
      DeparturePrevented: [216, The loop says stop and the train must stand]
      Repositioned: [217, The authority was corrected for the route]
      Acknowledged: [218, The driver acknowledged a warning or a fault]
      RegimeChanged: [219, The driver changed the regime. The detail is 1 for rack]
      SystemBoundary: [220, A rack or another line voltage lies ahead. The detail is its distance in metres]
      SwitchedOutput: [221, A switched output changed. The detail has bit 0 for output 1 and bit 1 for output 2]
      ShuntingSpeed: [222, The driver chose the shunting speed. The detail is 1 for the open line]
      ContinuousSupervision: [223, The track changed to continuous supervision]
      NotAtRest: [310, That is allowed only at rest]
      TooFastForShunting: [311, Shunting is not accepted at this speed]
      OutsideReleaseZone: [312, No manual release is allowed here]
      NothingToConfirm: [313, There is nothing to reset or confirm or acknowledge]
      NotInThisMode: [314, That key has no function in this mode]
      SeveralKeys: [315, Several keys were pressed at once]
