title: ETCS settings, messages and events
doc: |
  The section `etcs` of a configuration, the messages that an ETCS unit adds to the frames, and its own event reasons.
  [ETCS](../etcs.md) says how they are used. Texts are ISO 8859-1, filled with zeros.
constants:
  ETCS_LINE_CHARACTERS: [40, Characters in one line of the display]
  ETCS_NO_LEVEL: [255, In place of a `Level` when there is none]
  RBC_MESSAGE_BYTES: [500, Longest message from an RBC]
  RACK_USER: [511, "`NID_XUSER` of this project's packet 44 for rack sections"]
  RACK_TAG: [21067, Opens that packet's payload]
  ETCS_STATE_VERSION: [33, "Of `EtcsPersistentState`. It differs from those of the other systems, whose state a board may still hold"]
records:
  EtcsKeptCover:
    doc: A virtual balise cover.
    fields:
      id: [u16, "`NID_C` × 64 + `NID_VBCMK`"]
      endDay: [u16, The day since 1970 at whose start it ends; 0 without a cover]
  EtcsPersistentState:
    doc: What the unit keeps over a loss of power (SUBSET-026 4.10). National values are coded as in packet 3.
    fields:
      version: [u8, "`ETCS_STATE_VERSION`"]
      flags: [u8, "`EtcsKept`"]
      level: [u8, "`Level`", 0, 3]
      cab: [u8, "The `Cab` that the position counts for, or 0 without a position", 0, 2]
      check: [u32, As in a frame]
      group: [i32, "The last relevant balise group. Without a position, only its `NID_C` is kept", 0, 16777215]
      covers: [EtcsKeptCover*2, The two newest]
      antennaM: [i16, From that group to the antenna]
      doubtM: [u8, Of that distance]
      direction: [u8, How a train that runs forwards passes the group; as Q_DIRLRBG, 0, 2]
      rollAway: [u16, D_NVROLL, 0, 32767]
      staffResponsible: [u16, D_NVSTFF, 0, 32767]
      overrideDistance: [u16, D_NVOVTRP, 0, 32767]
      postTrip: [u16, D_NVPOTRP, 0, 32767]
      speeds: [u8*8, "V_NVSHUNT, V_NVSTFF, V_NVONSIGHT, V_NVLIMSUPERV, V_NVUNFIT, V_NVREL, V_NVALLOWOVTRP, V_NVSUPOVTRP", 0, 120]
      unitDm: [u8, The unit of the four distances, 1, 100]
      overrideS: [u8, T_NVOVTRP]
      contactS: [u8, T_NVCONTACT]
      contactReaction: [u8, M_NVCONTACT, 0, 2]
      accuracyM: [u8, Q_NVLOCACC, 0, 63]
      slipperyPassenger: [u8, A_NVMAXREDADH2, 0, 63]
      slipperyFreight: [u8, A_NVMAXREDADH3, 0, 63]
      adhesion: [u8, M_NVAVADH, 0, 20]
      kvPassenger: [u8, The lowest M_NVKVINT for passenger trains, 0, 127]
      kvFreight: [u8, The lowest for freight trains, 0, 127]
      kr: [u8, The lowest M_NVKRINT, 0, 31]
      kt: [u8, M_NVKTINT, 0, 31]
  EtcsTrainData:
    doc: Train data as entered and as shown. The unit fills in what follows from the driver's choice.
    fields:
      lengthM: [u16, L_TRAIN, 1, 4095]
      maxSpeedKmh: [u16, V_MAXTRAIN, 5, 600]
      brakePercent: [u8, Of a lambda train; 0 for a gamma train, 0, 250]
      brakeModel: [u8, Of a gamma train; counted from 0, 0, 5]
      brakePosition: [u8, "`BrakePosition`", 0, 2]
      category: [u8, "`SwissCategory`. If one is entered it sets the next three; otherwise it follows from them", 0, 8]
      label: [u8, "`TrainLabel`", 0, 13]
      axleLoadHalfT: [u8, M_AXLELOAD. If 0 it follows from the next, 0, 80]
      axleLoadCategory: [u8, "`AxleLoadCategory`", 0, 12]
      ncTrain: [u16, NC_TRAIN of system version 1; ignored on entry]
  EtcsParameterSet:
    doc: What differs between countries and no national value can change (CCS-016).
    fields:
      dryRailPermille: [u16, Kdry_rst of a gamma train, 100, 1000]
      wetRailPermille: [u16, Kwet_rst of a gamma train, 100, 1000]
      hasServiceToTargets: [u8, 1 if the service brake is used ahead of the emergency brake for targets, 0, 1]
      pantograph: [u8, The one to raise, 0, 15]
      allowsEddyCurrentBrake: [u8, 1 if it may be used, 0, 1]
  EtcsSettings:
    doc: Section `etcs`.
    fields:
      baseline: [u8, "`Baseline`", 0, 3]
      language: [u8, "`Language` at power-on", 0, 3]
      options: [u16, "`EtcsOption`"]
      engine: [i32, NID_ENGINE, 0, 16777215]
      categories: [u16, Bit c is set if the vehicle is authorised for `SwissCategory` c]
      cantDeficiencyMm: [u16, The highest that it is authorised for, 130, 300]
      axleLoadHalfT: [u16, Its own axle load, 1, 80]
      firstSwissCountry: [u16, Lowest NID_C of Swiss lines, 0, 1023]
      lastSwissCountry: [u16, Highest NID_C of Swiss lines, 0, 1023]
      longestBuildUpMs: [u16, Plausible for the emergency brake (CCS-007)]
      shortestBuildUpMs: [u16, Likewise]
      loadingGauge: [u8, "M_LOADINGGAUGE: 1 to 4 for G1, GA, GB and GC; 0 if the vehicle fits none", 0, 4]
      voltages: [u8, Bit v is set if it can run on a line with `Voltage` v, 0, 63]
      leastDecelerationUmS2: [i32, Likewise]
      mostDecelerationUmS2: [i32, Likewise]
      setUpLimitMs: [i32, Longest acceptable time to connect (CCS-005), 1, 600000]
      delayLimitMs: [i32, Oldest acceptable time stamp of a message, 1, 600000]
      interruptionLimitMs: [i32, Longest acceptable interruption, 1, 600000]
      lossIntervalLimitS: [i32, Least acceptable time between two losses of the connection, 0, 10000000]
      parameterSets: [EtcsParameterSet*2, For Swiss lines and for all others]
      trainData: [EtcsTrainData, Proposed at power-on]
  EtcsRequest:
    doc: One thing that the driver does at the display.
    fields:
      action: [u32, "`EtcsAction`"]
      value: [i32, Depends on the action]
  EtcsDisplay:
    doc: All that the display shows beside the fixed part of the output frame. Sent every 200 ms and after each input.
    fields:
      level: [u8, "`Level`"]
      announcedLevel: [u8, "`Level` ahead, or `ETCS_NO_LEVEL`"]
      offeredLevels: [u8, Bit l is set if the driver may choose `Level` l]
      prompt: [u8, "`Prompt`"]
      acknowledgement: [u8, "`Acknowledgement` that the unit waits for"]
      offeredMode: [u8, The `Mode` to acknowledge]
      monitoring: [u8, "`Monitoring`"]
      supervision: [u8, "`Supervision`"]
      flags: [u16, "`EtcsFlag`"]
      reason: [u16, Why the unit last braked or refused an input; 0 once that is over]
      language: [u8, "`Language`"]
      orientation: [u8, The `Cab` end that leads]
      pantograph: [u8, From the parameter set in use]
      sessions: [u8, Communication sessions that are established]
      permittedMmS: [i32, -1 while no speed is supervised]
      interventionMmS: [i32, Above it the unit brakes; -1 likewise]
      targetMmS: [i32, -1 without a target]
      targetMm: [i32, From the safe front to the target; in RV what is left to reverse; else -1]
      releaseMmS: [i32, At the end of the authority; -1 without one]
      authorityMm: [i32, From the safe front to the end of the authority; -1 without one]
      runningNumber: [i32, The train running number that the cab radio must use too (CCS-032); 0 until entered]
      driverId: [i32, 0 until entered]
      trainData: [EtcsTrainData, Those to confirm or else those in force]
      notice: [u8*40, The unit's own text]
      text: [u8*40, A text from the track. A longer one turns its pages every 3 s]
  EtcsTrackCondition:
    doc: For the driver and the vehicle control (SUBSET-026 3.12.1).
    fields:
      kind: [u8, "`TrackCondition`"]
      voltage: [u8, "Of a change of traction system: the new `Voltage`"]
      value: [u16, NID_CTRACTION of that system or M_CURRENT of a change of current]
      startMm: [i32, From the safe front; 0 once that has reached it]
      endMm: [i32, What the train must run until its rear has certainly left it; for a powerless section its front]
  RbcCall:
    doc: Asks the modem to connect or to hang up.
    fields:
      rbc: [i32, "`NID_C` × 16384 + `NID_RBC`"]
      number: [u32*2, NID_RADIO; its first eight digits come first]
      connects: [u8, 1 to connect and 0 to hang up]
  RbcLink:
    doc: The modem's report on its connection.
    fields:
      state: [u8, "`LinkState`"]
  RadioQuality:
    doc: The radio channel as measured since power-on (CCS-005). Sent when a count or a worst value changes.
    fields:
      calls: [i32, Connections asked for]
      failedCalls: [i32, Of those]
      longestSetUpMs: [i32, From asking to connected]
      longestDelayMs: [i32, Age of a message's time stamp on arrival]
      losses: [i32, Connections lost]
      interruptions: [i32, Pauses of a connection]
      longestInterruptionMs: [i32, Of those]
      breaches: [i32, Measurements beyond a limit of the settings]
enums:
  EtcsKept:
    doc: Bits of `EtcsPersistentState.flags`.
    bits:
      ReachedStation: [0, A train with failed protection has come as far as it may]
      OwnValues: [1, The national values are not the defaults]
      MoreCountries: [2, They hold in other countries or regions too]
      ServiceToTargets: [3, Q_NVSBTSMPERM]
      EarlyRelease: [4, Q_NVEMRRLS]
      DriverIdWhileRunning: [5, M_NVDERUN]
      DriverAdhesion: [6, Q_NVDRIVER_ADHES]
      MoreCovers: [7, The unit had more covers than the state holds]
  Baseline:
    doc: The version of SUBSET-026 that the unit stands for.
    values:
      Srs222: [0, 2.2.2+]
      Srs230d: [1, 2.3.0d]
      Srs340: [2, 3.4.0]
      Srs360: [3, 3.6.0]
  EtcsOption:
    doc: Bits of `EtcsSettings.options`.
    bits:
      SingleCab: [0, One desk serves both directions (CCS-022)]
      Euroloop: [1, A unit of baseline 2 reads loops too]
      FreightG: [2, The labels FG 3 and FG 4 may be entered (CCS-024)]
      TableSpeeds: [3, The top speeds of CCS-024 hold for every kind of entry]
      TrainInterface: [4, Train data may come from the train interface (CCS-019)]
      ColdMovement: [5, A cold movement detector is fitted]
      DirectionController: [6, The contacts of the direction controller are wired]
  Language:
    doc: Of the unit's own texts.
    values:
      En: [0, English]
      De: [1, German]
      Fr: [2, French]
      It: [3, Italian]
  Level:
    doc: As M_LEVEL.
    values:
      L0: [0, Level 0]
      Ntc: [1, Level STM or NTC; never offered (CCS-018)]
      L1: [2, Level 1]
      L2: [3, Level 2]
  BrakePosition:
    doc: The kind of train.
    values:
      Passenger: [0, Passenger train in P]
      FreightP: [1, Freight train in P]
      FreightG: [2, Freight train in G]
  SwissCategory:
    doc: Swiss operational train categories (CCS-024).
    values:
      None: [0, Not chosen]
      N17: [1, N≤17t]
      N: [2, N]
      W: [3, W]
      R18: [4, R≤18t]
      R: [5, R]
      A: [6, A]
      D: [7, D]
      E: [8, E]
  TrainLabel:
    doc: The labels of baseline 3 that CCS-024 lists.
    values:
      None: [0, No category; only for 2.2.2+]
      Pass3: [1, PASS 3]
      Tilt1: [2, TILT 1]
      Tilt2: [3, TILT 2]
      Tilt3: [4, TILT 3]
      Tilt4: [5, TILT 4]
      Tilt5: [6, TILT 5]
      Tilt6: [7, TILT 6]
      Tilt7: [8, TILT 7]
      Fp3: [9, FP 3]
      Fp4: [10, FP 4]
      Fg3: [11, FG 3]
      Fg4: [12, FG 4]
      ByPosition: [13, On entry only; the label of table 2 for the brake position]
  AxleLoadCategory:
    doc: As M_AXLELOADCAT.
    values:
      A: [0, 16 t]
      HS17: [1, 17 t]
      B1: [2, 18 t]
      B2: [3, 18 t]
      C2: [4, 20 t]
      C3: [5, 20 t]
      C4: [6, 20 t]
      D2: [7, 22.5 t]
      D3: [8, 22.5 t]
      D4: [9, 22.5 t]
      D4XL: [10, 22.5 t]
      E4: [11, 25 t]
      E5: [12, 25 t]
  Voltage:
    doc: As M_VOLTAGE.
    values:
      None: [0, No supply]
      Ac25: [1, AC 25 kV 50 Hz]
      Ac15: [2, AC 15 kV 16.7 Hz]
      Dc3000: [3, DC 3 kV]
      Dc1500: [4, DC 1.5 kV]
      Dc750: [5, DC 600 or 750 V]
      Unknown: [6, A code of system version 1 that has no translation]
  TrackCondition:
    doc: Up to 10 as M_TRACKCOND.
    values:
      NoStopping: [0, The train should not stop here]
      TunnelStopping: [1, Where a train should stop in a tunnel]
      SoundHorn: [2, Sound the horn]
      LowerPantograph: [3, A powerless section; lower the pantograph]
      RadioHole: [4, No radio]
      AirTightness: [5, Close the air intakes]
      NoRegenerativeBrake: [6, Switch that brake off]
      NoEddyServiceBrake: [7, No eddy-current brake for service braking]
      NoMagneticBrake: [8, Switch the magnetic shoe brake off]
      MainSwitchOff: [9, A powerless section; open the main switch]
      NoEddyEmergencyBrake: [10, No eddy-current brake for emergency braking]
      TractionChange: [11, Another traction system begins]
      CurrentChange: [12, Another limit of the current begins]
  EtcsAction:
    doc: What an `EtcsRequest` asks for.
    values:
      Confirm: [1, Accepts what the prompt proposes. The key `enter` does the same]
      Acknowledge: [2, Gives the acknowledgement that the display asks for]
      DriverId: [3, The value is 1 to 99999999]
      Level: [4, The value is a `Level`]
      Rbc: [5, "Calls an RBC. The value is `NID_C` × 16384 + `NID_RBC`"]
      RunningNumber: [6, The value is 1 to 99999999]
      Start: [7, Asks to move in SB or PT]
      Shunting: [8, Enters or leaves SH. The key `shunting` does the same]
      NonLeading: [9, Enters NL]
      Override: [10, To pass the end of the authority. The key `release` does the same]
      Reverse: [11, Enters RV in a reversing area]
      Language: [12, The value is a `Language`]
      Orientation: [13, On a vehicle with one cab; the value is the `Cab` end that leads]
      Adhesion: [14, 1 for slippery rails and 0 for normal ones; only where the national values allow it]
      StaffSpeed: [15, "In SR at rest: its speed limit, from 5 to 600 km/h"]
      StaffDistance: [16, "In SR at rest: how far the train may run from here, up to 100,000 m"]
  Prompt:
    doc: The step of the start of mission that the display asks for.
    values:
      None: [0, Nothing]
      Orientation: [1, Which end leads]
      DriverId: [2, The driver's identity]
      Level: [3, The level]
      Rbc: [4, The RBC to call]
      TrainData: [5, The train data]
      RunningNumber: [6, The train running number]
      Start: [7, Start]
      Waiting: [8, The RBC has not answered yet]
  Acknowledgement:
    doc: What the driver must acknowledge. The key `reset` gives the first two and `acknowledge` the others.
    values:
      None: [0, Nothing]
      Trip: [1, The trip; asked for at rest]
      Brake: [2, The emergency brake or the brake that ends a movement in PT; asked for at rest]
      Mode: [3, "`offeredMode`"]
      Level: [4, The level transition]
      Text: [5, The text]
  Monitoring:
    doc: The kind of speed monitoring (SUBSET-026 3.13.10).
    values:
      None: [0, No speed is supervised]
      Ceiling: [1, Ceiling speed]
      Target: [2, Target speed]
      Release: [3, Release speed]
  Supervision:
    doc: Its status.
    values:
      Normal: [0, Normal]
      Indication: [1, Time to brake]
      Overspeed: [2, Above the permitted speed]
      Warning: [3, Above the warning limit]
      Intervention: [4, The unit brakes]
  EtcsFlag:
    doc: Bits of `EtcsDisplay.flags`.
    bits:
      Override: [0, Override is active]
      MayReverse: [1, The train stands in a reversing area]
      EmergencyStop: [2, An emergency stop is not yet revoked]
      ImportantText: [3, The text is of the class important]
      ForeignParameters: [4, The parameter set for other countries is in use]
      EddyCurrentBrake: [5, The parameter set allows the eddy-current brake]
      AuthorityAhead: [6, An authority for the announced level is stored]
      TrainDataValid: [7, The train data shown are confirmed]
      Slippery: [8, The rails under the train count as slippery]
      OpenCrossing: [9, A level crossing ahead is not protected]
      UnsuitableRoute: [10, The route ahead does not suit the train]
  LinkState:
    doc: What an `RbcLink` reports.
    values:
      Connected: [1, The call was answered]
      Failed: [2, The call was not answered]
      Lost: [3, The connection broke]
      Interrupted: [4, It carries nothing for the moment]
      Resumed: [5, It carries data again]
  EtcsReason:
    doc: Event reasons of ETCS.
    values:
      DriverRequest: [500, The driver asked for it]
      AuthorityReceived: [501, The unit holds a movement authority]
      LevelTransition: [502, The level changed. The detail is the new `Level`]
      ModeProfile: [503, The mode profile orders it]
      Override: [504, The driver chose override]
      TripAcknowledged: [505, The driver acknowledged the trip]
      Sleeping: [506, The sleeping input changed]
      DriverAcknowledged: [507, The driver acknowledged. The detail is the `Acknowledgement`]
      RunningNumber: [508, The train running number was set. The detail is the number]
      NoAuthority: [510, The train entered level 1 or 2 without an authority]
      EmergencyStop: [511, The RBC ordered an unconditional stop]
      StopIfInSr: [512, Trains in SR must stop here]
      StopIfInSh: [513, Trains in SH must stop here]
      GroupNotListed: [514, The balise group is not among those that may be passed. The detail is its identity]
      DistanceOverrun: [515, The train ran further than its mode allows]
      VersionUnsupported: [516, A balise group has a system version that the unit lacks. The detail is its identity]
      LevelNotAvailable: [517, The unit has none of the levels that were ordered or chosen]
      RadioTimeout: [518, The RBC was silent for longer than T_NVCONTACT. The detail is its identity]
      RollAway: [519, The train moved forwards where it may only reverse or against its direction controller]
      NonLeadingNotPermitted: [520, The input that permits NL is missing]
      AcknowledgementMissing: [521, An acknowledgement is overdue]
      TwoGroupsMissed: [522, Two announced balise groups in a row were not found]
      TrainDataChanged: [523, The train interface gave other train data]
      ServiceBrakeFailed: [524, The service brake did not slow the train]
      Unsupported: [525, The track sent a packet or message that the unit cannot follow. The detail is its number]
      CrossingOverrun: [526, The train ran onto a level crossing that it had to stop before]
      RouteUnsuitable: [527, The train ran onto a route that does not suit it]
      SecondRepositioning: [528, Two groups fitted one announcement of repositioning. The detail is the identity of the second]
      NewerData: [529, A packet or message of a newer system version was passed over. The detail is its number]
      LevelAnnounced: [530, A level transition lies ahead. The detail is the new `Level`]
      AuthorityTimedOut: [531, A timer of the authority ran out]
      AuthorityRefused: [532, An authority was not accepted]
      Infill: [533, An infill message moved the end of the authority]
      TextShown: [534, A text from the track is shown]
      ParameterSet: [535, Another parameter set is in use. The detail is 0 for the Swiss one]
      ForwardingOn: [536, Packet 44 goes to ZUB and SIGNUM]
      ForwardingOff: [537, Packet 44 is kept from ZUB and SIGNUM]
      GroupCovered: [538, A balise group was ignored because of a virtual balise cover. The detail is its identity]
      Adhesion: [539, The driver chose the adhesion. The detail is 1 for slippery rails]
      SessionEstablished: [540, A communication session began. The detail is the RBC's identity]
      SessionEnded: [541, A communication session ended. The detail is the RBC's identity]
      Handover: [542, Another RBC supervises the train. The detail is its identity]
      ConditionalStop: [543, The RBC ordered a conditional stop. The detail is Q_EMERGENCYSTOP]
      StopRevoked: [544, The RBC revoked an emergency stop]
      StaffLimit: [545, The driver entered a speed or distance for SR. The detail is the value]
      LoopSilent: [550, An announced loop sent nothing. The detail is its identity]
      LoopFaulty: [551, A loop sent its fault telegram or a malformed one. The detail is its identity]
      CallFailed: [552, An RBC did not answer. The detail is its identity]
      ConnectionLost: [553, The connection to an RBC broke. The detail is its identity]
      RbcMessageRefused: [554, A message was malformed or out of sequence. The detail is the RBC's identity]
      SetUpTooSlow: [555, Connecting took longer than its limit. The detail is the RBC's identity]
      DelayTooLong: [556, A message was older than its limit. The detail is the RBC's identity]
      InterruptionTooLong: [557, An interruption lasted longer than its limit. The detail is the RBC's identity]
      LossesTooFrequent: [558, Two losses came closer together than their limit. The detail is the RBC's identity]
      RbcVersionUnsupported: [559, An RBC has a system version that the unit lacks. The detail is its identity]
      NotPossibleNow: [570, That cannot be done in this mode or at this speed. The detail is the `EtcsAction`]
      ValueOutOfRange: [571, A value that was entered is out of range]
      CategoryNotListed: [572, These train data belong to no Swiss train category]
      CategoryNotAuthorised: [573, The vehicle is not authorised for this category or speed or axle load]
      OverspeedCombination: [574, TILT 7 with up to 16 t selects the profile for test runs at overspeed]
      FreightLabelRefused: [575, Freight trains use a label FP]
      BrakesImplausible: [576, The brake parameters are outside their plausible bounds]
      ShuntingRefused: [577, The RBC refused shunting]
