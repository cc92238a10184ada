standard: RFI operating rules, annex 3
title: GSM-R cab radio
requirements:
  - id: GSMR-I.1.1
    clause: I.1
    text: Train crews may use the radio for the messages that the rules call for.
    kind: staff
    reason: A permission for the crew.
  - id: GSMR-I.2.1
    clause: I.2
    text: A call with one party can be taken, and the parties can tell who the other is.
    kind: on-board
    reading: The radio shows the caller's functional number in addition to the spoken identification.
  - id: GSMR-I.2.2
    clause: I.2
    text: A conversation must be intelligible, and opens with both parties naming their function and their train or place.
    kind: staff
    reason: Speech does not pass through the firmware.
  - id: GSMR-I.3.1
    clause: I.3
    text: Written messages are taken and given only while the train stands.
    kind: on-board
    reading: An order is void if the train moves or the call ends before it is complete.
  - id: GSMR-I.3.2
    clause: I.3
    text: A written message has a number, and counts only once it has been read back and its control number given.
    kind: on-board
  - id: GSMR-I.3.3
    clause: I.3
    text: The crew use the prescribed forms, and hand out the copies before they give the control number.
    kind: staff
    reason: The forms are paper.
  - id: GSMR-I.4.1
    clause: I.4
    text: A driver who is driving talks only hands-free or for urgent safety, and otherwise stops first.
    kind: staff
    reason: The radio cannot know how urgent a call is, so it refuses none for speed.
  - id: GSMR-I.5.1
    clause: I.5
    text: Driver and conductor may use each other's telephone.
    kind: staff
    reason: A permission for the crew.
  - id: GSMR-I.6.1
    clause: I.6
    text: The radio changes none of the other duties to communicate.
    kind: staff
    reason: It refers to other rules for the crew.
  - id: GSMR-I.7.1
    clause: I.7
    text: The equipment's own manual says how it is operated.
    kind: organisational
    reason: The manual of this radio is docs/radio.md.
  - id: GSMR-II.1.1
    duty: [own-call, radio-fault]
    clause: II.1
    text: Emergency calls, group calls and priorities exist only within the railway's own coverage.
    kind: on-board
    reading: The radio shows that it has no network, and keeps trying the driver's emergency call.
  - id: GSMR-II.1.2
    clause: II.1
    text: The working timetable lists the controllers' numbers and the lines that have the emergency call.
    kind: organisational
    reason: The infrastructure manager publishes it.
  - id: GSMR-II.2.1
    clause: II.2
    text: The network's prefix is 313, and calls within the network work with or without it.
    kind: on-board
  - id: GSMR-II.2.2
    clause: II.2
    text: Users are put into groups, so that a group or emergency call reaches only those concerned.
    kind: trackside
    reason: Membership is part of the subscription. The radio's two group identities are settings.
  - id: GSMR-II.3.1
    clause: II.3
    text: A driver's functional number is the call type 2, the train number padded to five digits and the function code 01.
    kind: on-board
  - id: GSMR-II.3.2
    clause: II.3
    text: Drivers of the extra trains Ante, Bis and Ter have the codes 81 or 84, 82 or 85, and 83 or 86. Their conductors have 90 to 92.
    kind: on-board
    reading: A cab radio refuses to register a conductor's code.
  - id: GSMR-II.3.3
    clause: II.3
    text: The train's functional number is registered at the start of the service.
    kind: on-board
  - id: GSMR-II.3.4
    clause: II.3
    text: The number is given up at the end of the service.
    kind: on-board
  - id: GSMR-II.3.5
    clause: II.3
    text: The number is not given up during the service, however briefly.
    kind: on-board
    reading: A failed or isolated unit does not end the service, and a corrected number is registered before the old one is erased.
  - id: GSMR-II.3.6
    clause: II.3
    text: Another party can be called by functional number alone.
    kind: on-board
  - id: GSMR-II.3.7
    clause: II.3
    text: A functional number stands for one person only.
    kind: on-board
    reading: A number that another radio holds is shown as taken, and is taken over only at the driver's key.
  - id: GSMR-II.3.8
    clause: II.3
    text: Fixed posts keep their functional number permanently.
    kind: trackside
    reason: It concerns the terminals of controllers and stations.
  - id: GSMR-II.3.9
    clause: II.3
    text: Railway undertakings register only trains that have been given a path.
    kind: organisational
    reason: The radio does not know the timetable.
  - id: GSMR-II.4.1
    duty: radio-fault
    clause: II.4
    text: The leading cab must have a radio that works.
    kind: on-board
    reading: The radio watches its modem, and shows and records a failure.
  - id: GSMR-II.4.2
    clause: II.4
    text: Cabs have a built-in radio, or for a time a handset with an outside antenna and an emergency key. The conductor has a handset.
    kind: hardware
    reason: It concerns the vehicle's equipment.
  - id: GSMR-II.4.3
    clause: II.4
    text: Fixed posts have terminals that are handed over with the shift, and controllers have consoles on which they choose an area.
    kind: trackside
    reason: It concerns the equipment of fixed posts.
  - id: GSMR-II.5.1
    clause: II.5
    text: Calls have priorities, and a higher call closes a lower one that is in progress.
    kind: on-board
    reading: Every higher priority pre-empts, not just the highest.
  - id: GSMR-II.5.2
    clause: II.5
    text: An emergency call has the highest priority.
    kind: on-board
  - id: GSMR-III.0.1
    duty: own-call
    clause: III
    text: The driver is among those who can make an emergency call.
    kind: on-board
  - id: GSMR-III.1.1
    duty: emergency-heard
    clause: III.1
    text: An emergency call is announced by its own sound and put on the loudspeaker.
    kind: on-board
  - id: GSMR-III.1.2
    duty: emergency-heard
    clause: III.1
    text: An emergency call closes the call in progress and is answered automatically.
    kind: on-board
  - id: GSMR-III.1.3
    clause: III.1
    text: A controller who is in an emergency call keeps it, and is notified of a second.
    kind: trackside
    reason: A duty of the controller's console. The simulated network has it.
  - id: GSMR-III.2.1
    duty: emergency-heard
    clause: III.2
    text: An emergency call goes to the area in which its maker is, and reaches the trains in that area.
    kind: on-board
  - id: GSMR-III.2.2
    duty: emergency-heard
    clause: III.2
    text: A train that enters the area of an emergency call in progress receives it.
    kind: on-board
  - id: GSMR-III.2.3
    clause: III.2
    text: A train that leaves the area drops out of the call, whether listening or talking.
    kind: on-board
  - id: GSMR-III.2.4
    clause: III.2
    text: Neither the maker nor the listeners of an emergency call are shown who else is in it.
    kind: on-board
  - id: GSMR-III.3.1
    clause: III.3
    text: The call is made only for a danger to traffic, and replaces none of the other measures for an emergency.
    kind: staff
    reason: It is the caller's judgement.
  - id: GSMR-III.3.2
    clause: III.3
    text: Controllers see the area of an emergency call, and choose the area of their own.
    kind: trackside
    reason: A duty of the controller's console. The simulated network has it.
  - id: GSMR-III.4.1
    clause: III.4
    text: One person talks at a time, by holding push-to-talk. A sound and a sign show that the channel has been granted.
    kind: on-board
  - id: GSMR-III.4.2
    clause: III.4
    text: If the channel is not granted the key must be pressed again; holding it achieves nothing.
    kind: on-board
  - id: GSMR-III.4.3
    clause: III.4
    text: Whoever makes the call speaks first.
    kind: on-board
  - id: GSMR-III.4.4
    clause: III.4
    text: Controllers can speak at any time without push-to-talk, except on one high-speed line.
    kind: trackside
    reason: A duty of the network. The simulated one has the rule, without the exception.
  - id: GSMR-III.4.5
    clause: III.4
    text: The caller reports what happened, where and with what danger, the others let the caller finish, and the controller passes it on.
    kind: staff
    reason: Speech does not pass through the firmware.
  - id: GSMR-III.5.1
    duty: [emergency-speed, emergency-recorded]
    clause: III.5
    text: A train that receives an emergency call slows promptly to 30 km/h.
    kind: on-board
    reading: The unit enforces it along a braking curve, from the first notice of the call, and also for the driver who made it.
  - id: GSMR-III.5.2
    duty: emergency-kept
    clause: III.5
    text: The limit holds until the controller tells the driver that the emergency is over.
    kind: on-board
    reading: Leaving the area, losing the call or losing power does not lift it, nor does the end of another area's emergency.
  - id: GSMR-III.5.3
    clause: III.5
    text: Anything more restrictive, and all ordinary rules, still hold.
    kind: on-board
  - id: GSMR-III.5.4
    clause: III.5
    text: The driver can seek contact with the controller.
    kind: on-board
  - id: GSMR-III.5.5
    clause: III.5
    text: The driver listens, speaks only for safety, and turns to the controller if the call stays silent.
    kind: staff
    reason: Speech does not pass through the firmware.
  - id: GSMR-III.5.6
    clause: III.5
    text: The controller checks that all are listening, has the exit signals put to stop, and informs all posts.
    kind: staff
    reason: A duty of the controller.
  - id: GSMR-III.5.7
    clause: III.5
    text: Stations hold their exit signals at stop until the controller ends the emergency.
    kind: staff
    reason: A duty of the station staff. A scenario sets signals with its own events.
  - id: GSMR-III.6.1
    clause: III.6
    text: The controller announces the end of the emergency, after checking with all posts if the caller gave no news.
    kind: staff
    reason: A duty of the controller.
  - id: GSMR-III.6.2
    duty: [emergency-kept, own-call]
    clause: III.6
    text: Right after that the controller closes the call, with three asterisks or a key of the console.
    kind: on-board
    reading: The driver cannot end the call. Its normal closing stands for the announcement that precedes it.
  - id: GSMR-III.7.1
    duty: [emergency-speed, train-held, emergency-kept]
    clause: III.7
    text: A train that was ordered to stop moves on only with a written authorisation.
    kind: on-board
    reading: The hold outlasts the emergency and a loss of power.
  - id: GSMR-III.7.2
    duty: [emergency-speed, train-held, emergency-kept]
    clause: III.7
    text: The same holds for a train whose driver made the call and stopped.
    kind: on-board
    reading: Any standstill during the driver's own emergency counts, in a station too.
  - id: GSMR-III.7.3
    duty: emergency-kept
    clause: III.7
    text: The authorisation comes from the controller or the station, and is recorded with the number of its form as control number.
    kind: on-board
    reading: It is accepted only in an emergency call or in a call with a controller's number.
  - id: GSMR-III.7.4
    clause: III.7
    text: The conductor countersigns the authorisation and gives the driver the word to start. All ordinary rules then apply.
    kind: staff
    reason: It passes between driver and conductor.
  - id: GSMR-IV.1.1
    clause: IV.1
    text: The driver can call all trains in the area about matters that are no emergency.
    kind: on-board
  - id: GSMR-IV.1.2
    clause: IV.1
    text: A group call is joined, spoken in and ended like an emergency call.
    kind: on-board
