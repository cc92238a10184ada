standard: CH-TSI
title: "Swiss notified national technical rules for ETCS on-board units, CCS-001 to CCS-032 (July 2016)"
requirements:
  - id: CCS-001.1
    clause: CCS-001
    text: Vehicles meet the system manager's conditions for use on ETCS lines.
    kind: not-public
    reason: The rule only names that document, which was not available. Nothing of it is implemented or claimed.

  - id: CCS-003.1
    clause: CCS-003
    text: Packet 44 with NID_XUSER 2 is passed to ZUB and SIGNUM, or kept from them, by a table of modes and levels.
    kind: on-board
    reading: A combination that the table marks as not applicable, such as TR in level 0, passes the packet on.
  - id: CCS-003.2
    clause: CCS-003
    text: The change takes effect within 1,700 ms.
    kind: on-board
  - id: CCS-003.3
    clause: CCS-003
    text: The packet is passed on whenever the interface is broken.
    kind: on-board
  - id: CCS-003.4
    clause: CCS-003
    text: The function is unavailable at a rate of at most 10⁻⁴ an hour.
    kind: hardware
    reason: A failure rate belongs to the installed equipment. The output inhibits, so a dead unit lets the packet through.

  - id: CCS-005.1
    clause: CCS-005
    text: The time to set up a connection is measured and judged.
    kind: on-board
  - id: CCS-005.2
    clause: CCS-005
    text: The delay of messages is measured and judged.
    kind: on-board
    reading: The age of the RBC's time stamp is measured, which spans both directions.
  - id: CCS-005.3
    clause: CCS-005
    text: Losses of the connection are counted and judged.
    kind: on-board
  - id: CCS-005.4
    clause: CCS-005
    text: Interruptions are timed and judged.
    kind: on-board
  - id: CCS-005.5
    clause: CCS-005
    text: The channel meets the figures of SUBSET-093, tested as O-2475 lays down.
    kind: not-public
    reason: Neither document was available. The limits are settings with illustrative defaults, and no conformity is claimed.

  - id: CCS-006.1
    duty: mode-change
    clause: CCS-006, 1
    text: NL is entered only while the train interface permits it.
    kind: on-board
  - id: CCS-006.2
    clause: CCS-006, 1
    text: The permission is given only with the brake pipe cut off from the reservoir, whatever the direction controller says.
    kind: hardware
    reason: The vehicle's wiring forms that input. The unit does not use the direction controller for it.
  - id: CCS-006.3
    clause: CCS-006, 2
    text: In NL without the permission, a text is shown.
    kind: on-board
    reading: A vehicle at rest leaves NL at once, so the text stays for 30 s more.
  - id: CCS-006.4
    duty: non-leading
    clause: CCS-006, 3
    text: If the vehicle is moving then, the service brake is applied as well.
    kind: on-board
  - id: CCS-006.5
    clause: CCS-006, 4
    text: The text has set words in English, German, French and Italian.
    kind: on-board

  - id: CCS-007.1
    clause: CCS-007
    text: Braking curves of baseline 2 are parameterised and validated as the system manager's document says.
    kind: not-public
    reason: That document was not available. The unit uses the curves of baseline 3 throughout, and no conformity is claimed.
  - id: CCS-007.2
    no_duty: It refuses train data, and commands no brake.
    clause: CCS-007
    text: Brake parameters outside plausible bounds are refused.
    kind: on-board
    reading: This check is the project's own, with bounds that are settings.

  - id: CCS-008.1
    no_duty: It releases a brake, and commands none.
    clause: CCS-008, note 1
    text: "CR 138: in RV no brake stays on at rest, even with the distance used up or exceeded."
    kind: on-board
    reading: The unit releases the brake by itself at rest.
  - id: CCS-008.2
    duty: setting-back
    clause: CCS-008, note 1
    text: "CR 907: reversing beyond the distance applies the emergency brake, and a longer distance ends it."
    kind: on-board
    reading: The behaviour is that of SUBSET-026 3.4.0, 4.4.18.1.3, which the note names, 4.4.18.1.4 and 3.14.1.7.1.
  - id: CCS-008.3
    clause: CCS-008, note 2
    text: "CR 154: the part that concerns RV."
    kind: on-board
    reading: The note says no more. RV follows SUBSET-026 3.4.0, where the RBC can change distance and speed while reversing.
  - id: CCS-008.4
    clause: CCS-008, note 3
    text: "CR 458: needed only by a unit that may send packet 1 on a line without single balises. This one never does."
    kind: on-board
  - id: CCS-008.5
    clause: CCS-008, note 4
    text: "CR 500: train data go to the RBC after each entry, and again if the connection breaks before they are acknowledged."
    kind: on-board
    reading: The behaviour is that of SUBSET-026 3.4.0, 3.18.3.4, the clause that the note names.
  - id: CCS-008.6
    clause: CCS-008, note 5
    text: "CR 600: position reports follow their parameters in UN."
    kind: on-board
  - id: CCS-008.7
    clause: CCS-008, note 6
    text: "CR 919: in SB a list of balises for shunting is accepted without train data."
    kind: on-board
  - id: CCS-008.8
    clause: CCS-008
    text: The other change requests of the table are implemented.
    kind: not-public
    reason: The rule gives only their numbers, and their texts were not available. No conformity is claimed.

  - id: CCS-011.1
    clause: CCS-011
    text: Euroloop telegrams are read and used as infill.
    kind: on-board
  - id: CCS-011.2
    duty: danger-point
    clause: CCS-011
    text: Infill with a release speed of 0 keeps a train from departing past a signal at stop.
    kind: on-board
  - id: CCS-011.3
    duty: danger-point
    clause: CCS-011
    text: The restrictive data of a faulty loop are obeyed.
    kind: on-board

  - id: CCS-015.1
    clause: CCS-015
    text: Two communication sessions are held at once during a handover.
    kind: on-board

  - id: CCS-016.1
    clause: CCS-016
    text: On Swiss lines only the Swiss parameters are used.
    kind: on-board
    reading: NID_C of the last balise group decides. Before the first group the Swiss set holds.

  - id: CCS-018.1
    duty: level-change
    clause: CCS-018
    text: Level STM or NTC for ZUB and SIGNUM is not offered.
    kind: on-board
    reading: No national level is offered. An order that leaves no other level trips the train.

  - id: CCS-019.1
    clause: CCS-019
    text: Train data can come from the train interface, where the vehicle is configured for it.
    kind: on-board
  - id: CCS-019.2
    duty: train-data-changed
    clause: CCS-019
    text: They are shown, and the driver can change them and must confirm them.
    kind: on-board

  - id: CCS-022.1
    duty: roll-back
    clause: CCS-022
    text: Reverse movement protection is active in UN.
    kind: on-board
    reading: It is active for every baseline.
  - id: CCS-022.2
    clause: CCS-022
    text: On a vehicle with one cab the orientation is set clearly and simply.
    kind: on-board

  - id: CCS-023.1
    clause: CCS-023
    text: A text of up to 40 characters from the track is shown without scrolling.
    kind: on-board

  - id: CCS-024.1
    clause: CCS-024, table 1
    text: Each Swiss train category can be entered, and gives its NC_TRAIN, axle load and top speed.
    kind: on-board
    reading: A category stands for its heaviest axle load, and the bit marked x is set.
  - id: CCS-024.2
    clause: CCS-024
    text: A tilting train can also run as R≤18t.
    kind: on-board
  - id: CCS-024.3
    clause: CCS-024, tables 1 and 2
    text: Data can be entered by label or kind of train, with the axle load in tonnes or by category, and without a cant deficiency.
    kind: on-board
  - id: CCS-024.4
    clause: CCS-024
    text: It can be shown which values each input gives.
    kind: on-board
  - id: CCS-024.5
    clause: CCS-024
    text: No values are set that allow a category or a speed for which the train is not authorised.
    kind: on-board
  - id: CCS-024.6
    clause: CCS-024
    text: The top speeds of table 1 are needed only on two named lines.
    kind: on-board
    reading: Entering a category always applies its top speed. A setting extends that to entries by label.
  - id: CCS-024.7
    clause: CCS-024
    text: TILT 7 with an axle load of up to 16 t, which selects the overspeed profile, is not used.
    kind: on-board
  - id: CCS-024.8
    clause: CCS-024
    text: Freight trains use the labels FP, and FG only as an exception.
    kind: on-board
  - id: CCS-024.9
    clause: CCS-024
    text: The values are those that the RBC gets.
    kind: on-board
  - id: CCS-024.10
    clause: CCS-024
    text: An NC_TRAIN of zero is allowed only for SRS 2.2.2+.
    kind: on-board
  - id: CCS-024.11
    clause: CCS-024
    text: Values that the table lacks need the system manager's consent.
    kind: on-board
    reading: They are refused.
  - id: CCS-024.12
    clause: CCS-024
    text: Whether a tilting train is N or N≤17t is agreed with the system manager after its test runs.
    kind: organisational
    reason: The outcome goes into the vehicle's authorised categories.
  - id: CCS-024.13
    clause: CCS-024
    text: Some values of NC_TRAIN lead to the speed profiles for 275 mm and for 150 mm of cant deficiency.
    kind: trackside
    reason: The line's speed profiles are engineered so. The unit picks among those that it is sent.

  - id: CCS-026.1
    clause: CCS-026
    text: Vehicles monitor the trackside as the system manager's specification for online monitoring says.
    kind: not-public
    reason: That specification was not available. The records below are the project's own, and no conformity is claimed.
  - id: CCS-026.2
    clause: CCS-026
    text: A missing or faulty balise group is recorded with place and identity.
    kind: on-board
  - id: CCS-026.3
    clause: CCS-026
    text: So is a silent or faulty loop.
    kind: on-board
  - id: CCS-026.4
    clause: CCS-026
    text: So is a fault of the radio.
    kind: on-board
  - id: CCS-026.5
    clause: CCS-026
    text: The records can be summed up by equipment.
    kind: on-board

  - id: CCS-032.1
    clause: CCS-032
    text: The train running number is entered once, and the unit and the cab radio use the same.
    kind: on-board
