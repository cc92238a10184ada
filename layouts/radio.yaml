title: Cab radio
doc: |
  Settings, panel and events of [the cab radio](../radio.md). A module with a radio leaves it switched off unless the
  configuration has the section `radio`.
constants:
  MAX_DIGITS: [23, Longest telephone number]
  EMERGENCY_LIMIT_KMH: [30, Limit after an emergency call]
  NO_RADIO_LIMIT: [255, In place of a limit when the radio imposes none]
records:
  Digits:
    doc: A telephone number.
    fields:
      count: [u8, Digits in use, 0, 23]
      digits: [u8*23, ASCII; zeros after the last]
  RadioSettings:
    doc: Section `radio`.
    fields:
      reactionMs: [i32, Time that the driver has to begin braking, 0, 30000]
      brakePercent: [i32, Share of the service brake that the curve asks for, 30, 100]
      warningToleranceMmS: [i32, Above the curve and the limit, 0, 6000]
      serviceToleranceMmS: [i32, Likewise, 0, 6000]
      emergencyToleranceMmS: [i32, Likewise, 0, 6000]
      heldMm: [i32, Movement at which a train that awaits its authorisation is braked, 100, 20000]
      answerMs: [i32, Time that the modem has for a command; three times as long where the network is involved, 200, 60000]
      emergencyGroup: [i32, Group identity of the emergency call, 1, 999]
      trainGroup: [i32, Group identity of the call to all trains, 1, 999]
      trainGroupPriority: [u8, From 1 to 4; a lower number wins, 1, 4]
      callPriority: [u8, Of the driver's calls to one party, 1, 4]
      closedCause: [u8, Cause in `+CEER` of a call that the controller closed; 0 for none, 0, 127]
      registeredOutcome: [u8, Follow-me outcome of a registration that succeeded, 0, 99]
      holderOutcome: [u8, Follow-me outcome that names the holder of a number, 0, 99]
      takenOutcome: [u8, Follow-me outcome of a number that another radio holds, 0, 99]
      countryCode: [Digits, Put before a functional number to register it]
      controllerNumber: [Digits, Reaches the controller]
      controllerPrefix: [Digits, Opens the functional number of every controller]
  RadioDisplay:
    doc: The radio's panel. Sent whenever it changes.
    fields:
      lamps: [u16, "`RadioLamp`"]
      registration: [u8, "`Registration`"]
      call: [u8, "`CallKind` of the call in progress"]
      priority: [u8, Of that call]
      order: [u8, "`OrderStep`"]
      limitKmh: [u8, "What the radio imposes: 30, 0 or `NO_RADIO_LIMIT`"]
      area: [u32, Of a group or emergency call]
      ownNumber: [Digits, The functional number of this service]
      otherNumber: [Digits, The other party of a call to one party or of one that rings]
      entry: [Digits, What the driver has typed]
  RadioState:
    doc: Follows the unit's own persistent state, in the form of a message of type 0.
    fields:
      area: [u32, Of the emergency that has not ended]
      unitBytes: [u8, Length of the unit's own state]
      isLimited: [u8, "1 while an emergency has not ended; 2 if the driver's own call has yet to get through"]
      hasSeveral: [u8, 1 if there are such in several areas]
      stop: [u8, "`StopState`"]
enums:
  RadioKey:
    doc: Keys of the radio. The ASCII digits stand for themselves and add to the entry.
    values:
      Emergency: [1, Makes an emergency call]
      Group: [2, Calls all trains in the area]
      Controller: [3, Calls the controller]
      Call: [4, Dials the entry; without one it answers]
      HangUp: [5, Ends or leaves or rejects a call]
      Talk: [6, Push-to-talk goes down]
      Listen: [7, Push-to-talk is let go]
      Clear: [8, Empties the entry]
      Register: [9, Takes the entry as train number or as whole functional number]
      TakeOver: [10, Takes the functional number from the radio that holds it]
      EndService: [11, Ends the service and gives up the number]
      EmergencyEnded: [12, The controller has said in this call that the emergency is over]
      StopOrder: [13, Someone has ordered the train to stop]
      Order: [14, Begins a written order; the entry is its number]
      RestartOrder: [15, Begins the written authorisation to restart; the entry is its number]
      ReadBack: [16, The order has been read back]
      ControlNumber: [17, Completes the order; the entry is the control number]
  RadioLamp:
    doc: Bits of `RadioDisplay.lamps`.
    bits:
      Network: [0, The modem is in a network]
      ModemFault: [1, The modem does not work or is denied group calls]
      Ringing: [2, A call waits to be answered]
      Calling: [3, The driver's call is not through yet]
      Loudspeaker: [4, The call is on the loudspeaker]
      ChannelFree: [5, Nobody holds the channel of the group call]
      Talking: [6, The driver holds it]
      NoEmergencyCalls: [7, The network gives no emergency calls here]
  Registration:
    doc: State of the functional number.
    values:
      None: [0, No service]
      Pending: [1, Not confirmed by the network yet]
      Registered: [2, Registered]
      Taken: [3, Another radio holds it]
  CallKind:
    doc: Kinds of call.
    values:
      None: [0, No call]
      OneToOne: [1, With one party]
      Group: [2, Group or broadcast call]
      Emergency: [3, Emergency call]
  OrderStep:
    doc: What a written order waits for.
    values:
      None: [0, No order is open]
      ReadBack: [1, The read-back]
      ControlNumber: [2, The control number]
  StopState:
    doc: Why the train may have to wait for an authorisation.
    values:
      None: [0, It need not]
      OwnCall: [1, The driver made the emergency call; a stop will hold the train]
      Ordered: [2, A stop was ordered]
      Held: [3, The train stands and awaits the authorisation]
  RadioReason:
    doc: Reasons of the radio's events.
    values:
      Registered: [900, The functional number was registered. The detail is the train number]
      Deregistered: [901, A functional number was given up]
      NumberTaken: [902, Another radio holds the functional number]
      RegistrationFailed: [903, The network refused the functional number. The detail is its outcome code]
      NumberRefused: [904, The functional number cannot be changed to this or not now]
      CallBegan: [905, A call with one party began. The detail is its priority]
      GroupCallJoined: [906, The radio joined a group call. The detail is the area]
      EmergencyCallJoined: [907, The radio joined an emergency call. The detail is the area]
      CallEnded: [908, A call ended]
      CallPreEmpted: [909, A call was closed for one of higher priority]
      CallFailed: [910, A call could not be made. The detail is the modem's error code]
      CallRefused: [911, The key does not fit the call in progress]
      EmergencyCall: [912, An emergency call limits the speed to 30 km/h]
      EmergencyCallMade: [913, The driver made an emergency call]
      EmergencyEnded: [914, The controller ended the emergency]
      EmergencyNotEnded: [915, The emergency can be ended only in a call with the controller]
      ChannelBusy: [916, Someone else holds the channel]
      StopOrdered: [917, The train was ordered to stop]
      RestartNotAuthorised: [918, The train must stand until its restart is authorised]
      RestartAuthorised: [919, The restart was authorised. The detail is the control number]
      OrderBegun: [920, A written order was begun. The detail is its number]
      OrderComplete: [921, A written order is complete. The detail is the control number]
      OrderAbandoned: [922, A written order is void because the train moved or the call ended]
      OrderRefused: [923, A written order needs a train at rest and a call and its steps in turn]
      ModemFailed: [924, The modem does not answer or cannot be set up]
      ModemReady: [925, The modem is set up]
      NetworkLost: [926, The modem is in no network]
      NetworkFound: [927, The modem is in a network]
      NoEmergencyCalls: [928, "Emergency calls can be neither made nor heard. The detail is 0 without a network, and 1 if it denies them"]
