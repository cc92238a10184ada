title: Frames
doc: |
  One step takes one input frame and gives one output frame. All numbers are little-endian, and unnamed bytes are zero.

  A frame is its fixed part followed by messages. Each message is a `MessageHeader` and a payload, padded with zeros to a
  multiple of four bytes. A reader skips message types that it does not know.

  `check` is MurmurHash3 (x86, 32 bits) of the bytes from offset 8 to `lengthBytes`, seeded with the frame's first four
  bytes read as one number. It detects every change within one aligned word.
constants:
  FRAME_VERSION: [1, Version of both frames]
  INPUT_CAPACITY_BYTES: [3072, Largest input frame]
  OUTPUT_CAPACITY_BYTES: [1024, Largest output frame]
  NO_GROUP: [16777215, In place of a balise group's identity when there is none]
records:
  MessageHeader:
    doc: Opens each message.
    fields:
      type: [u8, An `InputMessage` or `OutputMessage`]
      channel: [u8, Depends on the type]
      lengthBytes: [u16, Of the payload without padding]
  WheelReading:
    doc: One quadrature pulse sensor.
    fields:
      count: [u32, Rises with each pulse towards cab A and falls towards cab B; wraps]
      edgeUs: [u32, Time of the last counted edge on the clock of `timeUs`]
  InputFrame:
    doc: The fixed part of an input frame.
    fields:
      version: [u8, "`FRAME_VERSION`"]
      flags: [u8, "`InputFlag`"]
      lengthBytes: [u16, Of the whole frame]
      check: [u32, See above]
      sequence: [u32, One more than in the frame before; wraps]
      timeUs: [u32, Free-running clock; wraps]
      clockS: [u32, Calendar time in seconds since 1970 (UTC); used for log records only]
      wheels: [WheelReading*2, Sensors on two different axles]
      contacts: [u32, "`Contact`"]
      keys: [u16*2, "`Key`: those held down in cab A and in cab B"]
  AirGapBits:
    doc: Opens a `balise` or `loop` message. The received bits follow, the earliest in the top bit of the first byte.
    fields:
      timeUs: [u32, When the antenna was over the middle of the balise]
      bitCount: [u16, Number of bits that follow]
  MagnetPassage:
    doc: A magnet under one receiver.
    fields:
      timeUs: [u32, When it was passed]
      receiver: [u8, Counted from 0, 0, 5]
      pole: [u8, "`Pole`", 1, 2]
  CodePulse:
    doc: One pulse of the coded track current under the occupied cab's RSC coils.
    fields:
      timeUs: [u32, When it began]
  OutputFrame:
    doc: The fixed part of an output frame.
    fields:
      version: [u8, "`FRAME_VERSION`"]
      system: [u8, "`System`"]
      lengthBytes: [u16, Of the whole frame]
      check: [u32, See above]
      sequence: [u32, That of the input frame]
      outputs: [u16, "`Output`"]
      juridical: [u16, "`Juridical`"]
      mode: [u8, "`Mode`"]
      activeCab: [u8, "`Cab` whose display is active"]
      sounds: [u8, "`Sound`"]
      status: [u8, "`Status`"]
      lamps: [u32, "`Lamp`"]
      text: [u8*4, "The four-character display: ASCII or a `Glyph`; 0 is dark"]
      speedMmS: [i32, Measured speed; never negative]
      referenceGroup: [u32, "`NID_C` × 16384 + `NID_BG` of the group that the next three fields count from, or `NO_GROUP`"]
      frontMm: [i32, Estimated distance from that group's first balise to the front of the train]
      frontMinMm: [i32, Lower end of the confidence interval]
      frontMaxMm: [i32, Upper end of the confidence interval]
  SystemBoundary:
    doc: Tells the vehicle control what lies ahead (ZBMS 7.6, 17.10.2). Sent when a boundary is learnt.
    fields:
      distanceMm: [i32, From the safe front of the train]
      kind: [u8, "`BoundaryKind`"]
      voltage: [u8, For a change of line voltage; the `Voltage` beyond it]
enums:
  InputFlag:
    doc: Bits of `InputFrame.flags`.
    bits:
      PowerOn: [0, First frame after power-on. The unit forgets everything and expects a `configuration` message]
      LogFull: [1, The diagnostic memory is refusing records]
  InputMessage:
    doc: Message types of an input frame.
    values:
      Configuration: [1, A whole configuration; read only with `power-on`]
      PersistentState: [2, The payload of the last `persistent-state` output message; read only with `power-on`]
      Balise: [3, "`AirGapBits` of one balise passage. `channel` is the antenna's `Cab`"]
      Loop: [4, "`AirGapBits` from a Euroloop. `channel` is the antenna's `Cab`"]
      Magnet: [5, A `MagnetPassage`]
      CodePulse: [32, "A `CodePulse`. `channel` is 0 for the 50 Hz carrier and 1 for the 178 Hz one"]
      EtcsRequest: [16, An `EtcsRequest` from the display]
      EtcsTrainData: [17, "`EtcsTrainData`. `channel` is 0 from the display and 1 from the train interface"]
      RbcMessage: [18, "A message of SUBSET-026 chapter 8. `channel` is the modem, 0 or 1"]
      RbcLink: [19, An `RbcLink`. `channel` is the modem]
      Modem: [48, Bytes from the cab radio's modem]
      RadioKeys: [49, "One `RadioKey` or digit in each byte. `channel` is the `Cab`"]
  OutputMessage:
    doc: Message types of an output frame.
    values:
      LogRecord: [1, A `LogRecord` to append to the diagnostic memory]
      PersistentState: [2, State to keep over power loss; opaque to the board and at most 64 bytes. `channel` is its `Urgency`]
      SystemBoundary: [3, A `SystemBoundary`]
      SystemBoundaryBehind: [4, "A `SystemBoundary` for a train that sets back in SH, counted from its rear"]
      EtcsDisplay: [16, An `EtcsDisplay`]
      RbcMessage: [17, A message of SUBSET-026 chapter 8. `channel` is the modem]
      RbcCall: [18, An `RbcCall`. `channel` is the modem]
      RadioQuality: [19, A `RadioQuality`]
      NationalPacket: [20, "For ZUB and SIGNUM: the bits of a packet 44 after NID_XUSER, filled with zeros. `channel` is their number modulo 8"]
      TrackConditions: [21, "Each `EtcsTrackCondition` that lies ahead or under the train, nearest first. It follows each `EtcsDisplay`, and is left out once an empty one was sent"]
      Modem: [48, Bytes for the cab radio's modem]
      RadioDisplay: [49, A `RadioDisplay`]
  Urgency:
    doc: Of a change of the persistent state.
    values:
      Essential: [0, It must be stored]
      Dispensable: [1, A board whose storage is running out may leave it out]
  Contact:
    doc: Bits of `InputFrame.contacts`. A set bit is a closed contact.
    bits:
      CabA: [0, Cab A is occupied]
      CabB: [1, Cab B is occupied]
      NonLeading: [2, The occupied cab is not at the head of the train]
      Isolation: [3, The isolation switch is thrown]
      RackRegime: [4, Traction is switched to rack operation]
      CabLeads: [5, "Optional, from the train line: some cab of the train leads"]
      Braking: [6, "Optional: some brake of the train gives force"]
      Traction: [7, "Optional: some motor of the train pulls"]
      ProtectionFailed: [8, The train protection is switched out as failed; the unit still commands the brakes]
      RscFailed: [9, RSC is switched out as failed]
      VigilanceFailed: [10, Vigilance is switched out as failed]
      SecondPerson: [11, A second qualified person is in the cab]
      DepotRun: [12, The train runs directly to its depot]
      AtOrigin: [13, The train is in an origin or turning station]
      InStation: [14, The train is in a station where a failed train can stay]
      Sleeping: [16, "ETCS: the vehicle is controlled from another one"]
      NationalLink: [17, "ETCS: the interface to ZUB and SIGNUM works"]
      Unmoved: [18, "ETCS: the cold movement detector saw no movement while the unit was off; read only with `power-on`"]
      ControllerForward: [19, "ETCS, optional: the direction controller of the open desk is at forward"]
      ControllerBackward: [20, "ETCS, optional: it is at backward. With neither closed it is at neutral"]
  Key:
    doc: Bits of `InputFrame.keys`.
    bits:
      Test: [0, Emergency brake test]
      Reset: [1, Reset of the emergency brake]
      Release: [2, "Manual release from the braking curve. With SCMT and SSC: the line is not equipped"]
      Shunting: [3, Shunting on or off]
      Up: [4, Next value]
      Down: [5, Previous value]
      Enter: [6, Confirm]
      Acknowledge: [7, The separate key for warnings]
      Vigilance: [8, SCMT and SSC; the vigilance pedal]
      Rsc: [9, SCMT; RSC on or off]
      ExcludeSignal: [10, SCMT and SSC; exclusion for one signal on or off]
      ExcludeStretch: [11, SCMT and SSC; exclusion for a stretch of line on or off]
  Output:
    doc: Bits of `OutputFrame.outputs`. The first three permit, so a silent unit brakes.
    bits:
      EmergencyReleased: [0, The emergency brake is released]
      ServiceReleased: [1, The service brake is released]
      TractionAllowed: [2, Traction is not cut]
      Switched1: [3, Switched output 1 (ZBMS 17.8)]
      Switched2: [4, Switched output 2]
      RackRegime: [5, The track asks for rack operation (ZBMS 7.4)]
      NationalInhibited: [15, "ETCS: packet 44 is kept from ZUB and SIGNUM, so a silent unit lets it through"]
  Juridical:
    doc: Bits of `OutputFrame.juridical`, the signals for the juridical recorder (ZBMS 17.7).
    bits:
      EmergencyBrake: [0, Emergency brake commanded]
      ServiceBrake: [1, Service brake commanded]
      Isolation: [2, Isolation switch thrown]
      PointWarning: [3, Warning of the point supervision]
      Shunting: [4, Mode SH]
      ManualRelease: [5, Manual release; by configuration a pulse at each balise group instead]
      TracksideFault: [6, Fault of the trackside equipment]
  Status:
    doc: Bits of `OutputFrame.status`.
    bits:
      Standstill: [0, The vehicle is at rest]
      Slipping: [1, Slip or slide is detected]
      Overspeed: [2, The warning curve is exceeded]
  Sound:
    doc: Bits of `OutputFrame.sounds`.
    bits:
      Buzzer: [0, Warning buzzer]
      ChangeOver: [1, Request to change between adhesion and rack]
      Vigilance: [2, The vigilance alarm]
      Code: [3, RSC asks for an acknowledgement or to be switched]
      EmergencyCall: [5, The cab radio has received an emergency call]
      RadioRing: [6, The cab radio rings]
      TalkPermitted: [7, The driver has got the channel of a group call]
  Lamp:
    doc: Bits of `OutputFrame.lamps`. The firmware does the flashing.
    bits:
      EmergencyBrake: [0, Red]
      Fault: [1, Yellow]
      Shunting: [2, Yellow]
      Enter: [3, Yellow; the unit waits for Enter]
      Warning: [4, Yellow; warning of the point supervision]
      ServiceBrake: [5, Yellow]
      CodeAbsent: [8, White; RSC is on and has no code]
      Code75: [9, Red; RSC code 75]
      Code120: [10, Yellow; RSC code 120]
      Code180: [11, White; RSC code 180]
      Code270: [12, Green; RSC code 270]
      CodeStar: [13, White; the code has one star]
      CodeDoubleStar: [14, White; the code has two stars]
      Rsc: [15, Blue; RSC is on. It flashes while it must be switched]
      Protection: [16, Blue; SCMT or SSC has track data]
      ReducedRelease: [17, Yellow; the reduced release speed holds at the signal ahead]
      ReleaseLifted: [18, White; the release speed no longer holds]
      Diagnostic: [19, Blue; the DGN lamp of SSC. It flashes after a lost point]
      Vigilance: [20, Yellow; the vigilance alarm]
      Excluded: [21, Yellow; SCMT or SSC is excluded]
      Rearm: [22, White; the emergency brake of SCMT or SSC can be reset]
  Glyph:
    doc: Symbols of the display plan that ASCII lacks.
    values:
      Approach: [1, "□"]
      Shunting: [2, П]
      Restriction: [3, ⏏]
  Cab:
    doc: An end of the vehicle.
    values:
      None: [0, Neither]
      A: [1, The end towards which wheel counts rise]
      B: [2, The other end]
  Pole:
    doc: A magnet's pole.
    values:
      North: [1, North]
      South: [2, South]
  BoundaryKind:
    doc: What changes at a `SystemBoundary`.
    values:
      RackBegins: [1, A rack section begins]
      LineVoltage: [2, The line voltage changes]
  Voltage:
    doc: Traction supply.
    values:
      None: [0, Not electrified]
      Ac25kV: [1, 25 kV AC]
      Ac15kV: [2, 15 kV AC]
      Dc3kV: [3, 3 kV DC]
      Dc1500V: [4, 1.5 kV DC]
      Dc750V: [5, 600 to 750 V DC]
      Ac11kV: [6, 11 kV AC]
      Dc1200V: [7, 1.2 kV DC]
      Dc1000V: [8, 850 to 1000 V DC]
  System:
    doc: The train-protection system.
    values:
      Zbms: [1, ZBMS]
      Etcs: [2, ETCS]
      Scmt: [3, SCMT]
      Ssc: [4, SSC]
  Mode:
    doc: Operating modes. Each system uses those that it has.
    values:
      NP: [0, No power]
      SL: [1, Sleeping; no cab is occupied]
      SB: [2, Stand-by]
      NL: [3, Non-leading]
      SH: [4, Shunting]
      SR: [5, Staff responsible; reduced supervision]
      FS: [6, Full supervision]
      UN: [7, Unfitted; in ZBMS point supervision]
      IS: [8, Isolated]
      SF: [9, System fault]
      OS: [10, On sight]
      LS: [11, Limited supervision]
      TR: [12, Trip]
      PT: [13, Post trip]
      RV: [14, Reversing]
