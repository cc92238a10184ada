standard: RFI
title: "RFI operating rules, annex 4 (SCMT) and annex 5 (SSC)"
requirements:
  - id: SCMT-1.1
    duty: [trip, told-stop, danger-point]
    clause: "4.1"
    text: Main signals and the signals of level crossings are supervised.
    kind: on-board
    reading: Where the overlap is too short for the release speed, a curve to the danger point is added.
  - id: SCMT-1.2
    duty: [told-limit, line-speed]
    clause: "4.1"
    text: The speed of routes in stations is supervised.
    kind: on-board
  - id: SCMT-1.3
    duty: [told-limit, line-speed]
    clause: "4.1"
    text: The line speed for the train's rank is supervised.
    kind: on-board
  - id: SCMT-1.4
    duty: train-speed
    clause: "4.1"
    text: The speed that the brakes allow is supervised.
    kind: on-board
  - id: SCMT-1.5
    duty: train-speed
    clause: "4.1"
    text: The speed that the stock allows is supervised.
    kind: on-board
  - id: SCMT-1.6
    duty: [told-limit, line-speed]
    clause: "4.1"
    text: Slow zones are supervised on the open line, at junctions, on through tracks and on diverging tracks for more than 60 km/h.
    kind: on-board
    reading: Every slow zone that the track announces is supervised, wherever it lies.
  - id: SCMT-1.7
    duty: [told-limit, line-speed]
    clause: "4.1"
    text: Speed reductions other than slow zones are supervised.
    kind: on-board
  - id: SCMT-1.8
    duty: [told-limit, line-speed]
    clause: "4.1"
    text: Entry from the wrong line is supervised.
    kind: on-board
    reading: The annex gives no speed; it is a setting.
  - id: SCMT-1.9
    duty: told-stop
    clause: "4.1"
    text: Arrival on a track that ends at a buffer stop is supervised.
    kind: on-board
    reading: The reduced release speed holds, and no code lifts it.
  - id: SCMT-1.10
    duty: banked
    clause: "4.1"
    text: Running with a banking engine that is not coupled is supervised.
    kind: on-board
    reading: A set speed holds from the data entry to the point where the engine drops off.
  - id: SCMT-1.11
    duty: rsc-switch
    clause: "4.1"
    text: Switching RSC on and off is supervised.
    kind: on-board
  - id: SCMT-1.12
    duty: vigilance
    clause: "4.1"
    text: The driver's presence and vigilance are checked.
    kind: on-board
  - id: SCMT-1.13
    duty: [code-shown, code-speed, code-acknowledged, code-ends-at-stop]
    clause: "4.1"
    text: RSC repeats the signals in the cab with more than four codes.
    kind: on-board
    reading: All nine are decoded. Pulses that fit none are no code, and a more restrictive code must be acknowledged.
  - id: SCMT-1.14
    duty: told-stop
    clause: "4.1"
    text: A signal at stop has a release speed. One symbol shows that it is reduced, and another that it is removed.
    kind: on-board
  - id: SCMT-1.15
    clause: "4.1"
    text: The cab shows no other speed or distance.
    kind: on-board
  - id: SCMT-1.16
    duty: [mode-change, on-sight, unequipped-speed, no-more-points]
    clause: "4.1"
    text: The operating mode follows the equipment of the line and any faults.
    kind: on-board
    reading: Where no point has said that the equipped line ends, the driver says so with a key.
  - id: SCMT-1.17
    clause: "4.1"
    text: The train is driven by the ordinary rules, as if it had no SCMT.
    kind: staff
    reason: A duty of the driver.
  - id: SCMT-1.18
    clause: "4.1"
    text: Equipped lines have a trackside subsystem that sends the data.
    kind: not-public
    reason: Its telegrams are not public. The project defines open ones, and reads no real SCMT balise.
  - id: SCMT-2
    clause: "4.2"
    text: The timetable marks equipped lines and where they begin and end.
    kind: organisational
    reason: A duty of the infrastructure manager.
  - id: SCMT-3
    clause: "4.3"
    text: Written orders are still given to equipped trains.
    kind: staff
    reason: A duty of the controllers.
  - id: SCMT-4.1
    duty: exclusion
    clause: "4.4"
    text: By order, SCMT is excluded at rest before one signal and included again just after it.
    kind: on-board
    reading: The on-sight speed holds meanwhile, and a forgotten exclusion lapses after a set distance.
  - id: SCMT-4.2
    duty: [exclusion, failure-limit]
    clause: "4.4"
    text: By order, SCMT is excluded at rest before a stretch and included again just after it.
    kind: on-board
    reading: The section names no speed, so those of section 7 hold.
  - id: SCMT-4.3
    clause: "4.4"
    text: The station next to the fault gives the order, in a fixed wording.
    kind: staff
    reason: A duty of the controllers.
  - id: SCMT-5.1
    duty: [lost-point, rearm]
    clause: "4.5"
    text: Missing or incomplete data on a signal's aspect bring the emergency brake until the train stands.
    kind: on-board
    reading: Every point announces aspects, so the loss of any point brakes.
  - id: SCMT-5.2
    duty: [lost-point, loss-never-grants]
    clause: "4.5"
    text: With a code on board there is no such brake.
    kind: on-board
    reading: A signal that was announced at stop still trips the train, unless a milder code has replaced code 75.
  - id: SCMT-5.a
    duty: [on-sight, sight-outlasts]
    clause: "4.5 a"
    text: After the loss of the point of a permissive block signal, display and log name procedure a, which is to pass it as a permissive signal at stop.
    kind: on-board
    reading: The unit supervises running on sight up to the next main signal after every case but i.
  - id: SCMT-5.b
    duty: [on-sight, sight-outlasts]
    clause: "4.5 b"
    text: After the loss of the point of a block signal that is not permissive, display and log name procedure b, which is to run on sight by order to the next signal, or until a code comes.
    kind: on-board
    reading: Level crossings, buffer stops and points of unknown kind have no case of their own, and take this one.
  - id: SCMT-5.c
    duty: [on-sight, sight-outlasts]
    clause: "4.5 c"
    text: After the loss of the point of a departure signal in a station in service, display and log name procedure c, which is to restart as after the sudden closing of that signal.
    kind: on-board
  - id: SCMT-5.d
    duty: [on-sight, sight-outlasts]
    clause: "4.5 d"
    text: After the loss of the point of a departure signal in a station out of service, display and log name procedure d, which is to restart as after the sudden closing of that signal.
    kind: on-board
  - id: SCMT-5.e
    duty: [on-sight, sight-outlasts]
    clause: "4.5 e"
    text: After the loss of the point of an unstaffed block post or departure signal with a lit A, display and log name procedure e, which is to pass the signal as at stop with its A dark.
    kind: on-board
  - id: SCMT-5.f
    duty: [on-sight, sight-outlasts]
    clause: "4.5 f"
    text: After the loss of the point of a staffed post of the manual block, display and log name procedure f, which is to restart as after the sudden closing of that signal.
    kind: on-board
  - id: SCMT-5.g
    duty: [on-sight, sight-outlasts]
    clause: "4.5 g"
    text: After the loss of the point of an unstaffed station's home signal with a lit D, display and log name procedure g, which is to pass the signal as at stop with its D dark.
    kind: on-board
  - id: SCMT-5.h
    duty: [on-sight, sight-outlasts]
    clause: "4.5 h"
    text: After the loss of the point of a signal with a lit P, display and log name procedure h, which is to pass the signal as at stop with its P dark.
    kind: on-board
  - id: SCMT-5.i
    duty: on-sight
    clause: "4.5 i"
    text: After the loss of the point of a distant signal, display and log name procedure i, which is to run on ready to obey the next main signal.
    kind: on-board
  - id: SCMT-5.3
    clause: "4.5"
    text: Driver and controller carry out the procedure.
    kind: staff
    reason: Orders and the rules of other books are outside the unit.
  - id: SCMT-6.1
    clause: "4.6"
    text: A lone driver has all the duties of driving, and tells the conductor so and that the train has SCMT.
    kind: staff
    reason: A duty of the driver.
  - id: SCMT-6.2
    clause: "4.6"
    text: The conductor works through the train, and comes to the cab after an unexplained emergency stop.
    kind: staff
    reason: A duty of the conductor.
  - id: SCMT-7.1
    duty: failure-limit
    clause: "4.7"
    text: Without RSC the train finishes its run at no more than 150 km/h, and within the limits of the mode that it is then in.
    kind: on-board
    reading: This also holds without SCMT and with a second person.
  - id: SCMT-7.2
    clause: "4.7"
    text: Without SCMT there is no limit if a second qualified person is in the cab and the unit is told so.
    kind: on-board
  - id: SCMT-7.3
    duty: [failure-limit, rsc-active]
    clause: "4.7"
    text: Without SCMT and alone, with RSC and vigilance, the limit is 100 km/h.
    kind: on-board
    reading: RSC counts only while it is switched on and receives a code. A unit that has lost every announced point
      is without SCMT.
  - id: SCMT-7.4
    duty: [failure-limit, rsc-active]
    clause: "4.7"
    text: With vigilance only, it is 50 km/h.
    kind: on-board
  - id: SCMT-7.5
    duty: [failure-limit, ban-outlasts]
    clause: "4.7"
    text: With none of the three, it is 50 km/h and only to the next station.
    kind: on-board
    reading: RSC without vigilance is not listed, and is treated the same.
  - id: SCMT-7.6
    clause: "4.7"
    text: A rescue engine is asked for at that station.
    kind: staff
    reason: A duty of the driver.
  - id: SCMT-8
    clause: "4.8"
    text: The infrastructure manager sets the conditions for a lone driver without a conductor.
    kind: organisational
    reason: The annex does not state them.
  - id: SSC-1.1
    duty: [trip, told-stop, danger-point]
    clause: "5.1"
    text: Light signals and the signals of level crossings are supervised.
    kind: on-board
  - id: SSC-1.2
    duty: [told-limit, line-speed]
    clause: "5.1"
    text: Diverging routes are supervised against one fixed speed.
    kind: on-board
    reading: The annex gives no figure. The default is 30 km/h, the lowest usual route speed.
  - id: SSC-1.3
    duty: train-speed
    clause: "5.1"
    text: The vehicle's top speed is supervised.
    kind: on-board
  - id: SSC-1.4
    duty: [told-limit, line-speed]
    clause: "5.1"
    text: The line speed is that of the least restrictive rank other than P.
    kind: on-board
  - id: SSC-1.5
    duty: told-stop
    clause: "5.1"
    text: The approach to a signal at stop is supervised down to 30 km/h.
    kind: on-board
    reading: Where the overlap is too short for that speed, a curve to the danger point is added. A setting leaves it out.
  - id: SSC-1.6
    duty: [told-limit, train-speed, traction-cut]
    clause: "5.1"
    text: Above a limit and its margin, traction is cut and the emergency brake applied.
    kind: on-board
  - id: SSC-2.1
    clause: "5.2"
    text: The trackside sends variable data on signals and routes, and fixed data on the line's speed.
    kind: trackside
    reason: The simulator has a model of it.
  - id: SSC-2.2
    clause: "5.2"
    text: These data are coded as bits.
    kind: not-public
    reason: The contents and the radio link of the transponders are not public. The open points of SCMT stand in for them.
  - id: SSC-3.1
    no_duty: It asks for the absence of a warning, and commands no brake.
    clause: "5.3"
    text: The cab gives no information on how to drive.
    kind: on-board
    reading: So there is no warning before the brake either.
  - id: SSC-3.2
    duty: [rearm, brake-release]
    clause: "5.3"
    text: The emergency brake is re-armed in motion or at rest, depending on the case.
    kind: on-board
    reading: In motion only after too high a speed for a limit, once the limit is kept, and after the vigilance brake.
  - id: SSC-3.3
    clause: "5.3"
    text: SSC is for trains whose brakes are fixed in advance for their type.
    kind: organisational
    reason: The operator gives them as brake models in the vehicle file.
  - id: SSC-3.4
    clause: "5.3"
    text: The train is driven by the ordinary rules, as if it had no SSC.
    kind: staff
    reason: A duty of the driver.
  - id: SSC-4
    clause: "5.4"
    text: The timetable marks equipped lines and where they begin and end.
    kind: organisational
    reason: A duty of the infrastructure manager.
  - id: SSC-5
    clause: "5.5"
    text: Written orders are still given to equipped trains.
    kind: staff
    reason: A duty of the controllers.
  - id: SSC-6.1
    duty: exclusion
    clause: "5.6"
    text: By order, SSC is excluded at rest before one signal and included again at rest just after it.
    kind: on-board
    reading: The on-sight speed holds meanwhile, and a forgotten exclusion lapses after a set distance.
  - id: SSC-6.2
    duty: [exclusion, failure-limit]
    clause: "5.6"
    text: By order, SSC is excluded at rest before a stretch and included again at rest just after it.
    kind: on-board
  - id: SSC-6.3
    clause: "5.6"
    text: The station next to the fault gives the order, in a fixed wording.
    kind: staff
    reason: A duty of the controllers.
  - id: SSC-7.1
    duty: [lost-point, rearm]
    clause: "5.7"
    text: Missing or incomplete data on a signal's aspect bring the emergency brake, which is re-armed at rest.
    kind: on-board
  - id: SSC-7.2
    duty: loss-shown
    clause: "5.7"
    text: The blue DGN lamp flashes until the brake is re-armed.
    kind: on-board
  - id: SSC-7.a
    duty: [on-sight, sight-outlasts]
    clause: "5.7 a"
    text: After the loss of the point of a block signal that is not permissive, display and log name procedure a, which is to run on sight by order to the next signal.
    kind: on-board
    reading: The annex names permissive signals but gives them no procedure, so they take this one. It has no case e.
  - id: SSC-7.b
    duty: [on-sight, sight-outlasts]
    clause: "5.7 b"
    text: After the loss of the point of a departure signal in a station in service, display and log name procedure b, which is to restart as after the sudden closing of that signal.
    kind: on-board
  - id: SSC-7.c
    duty: [on-sight, sight-outlasts]
    clause: "5.7 c"
    text: After the loss of the point of a departure signal in a station out of service, display and log name procedure c, which is to restart as after the sudden closing of that signal.
    kind: on-board
  - id: SSC-7.d
    duty: [on-sight, sight-outlasts]
    clause: "5.7 d"
    text: After the loss of the point of an unstaffed block post or departure signal with a lit A, display and log name procedure d, which is to pass the signal as at stop with its A dark.
    kind: on-board
  - id: SSC-7.f
    duty: [on-sight, sight-outlasts]
    clause: "5.7 f"
    text: After the loss of the point of a staffed post of the manual block, display and log name procedure f, which is to restart as after the sudden closing of that signal.
    kind: on-board
  - id: SSC-7.g
    duty: [on-sight, sight-outlasts]
    clause: "5.7 g"
    text: After the loss of the point of an unstaffed station's home signal with a lit D, display and log name procedure g, which is to pass the signal as at stop with its D dark.
    kind: on-board
  - id: SSC-7.h
    duty: [on-sight, sight-outlasts]
    clause: "5.7 h"
    text: After the loss of the point of a signal with a lit P, display and log name procedure h, which is to pass the signal as at stop with its P dark.
    kind: on-board
  - id: SSC-7.i
    duty: on-sight
    clause: "5.7 i"
    text: After the loss of the point of a lone distant signal, display and log name procedure i, which is to run on ready to obey the next main signal.
    kind: on-board
  - id: SSC-7.3
    clause: "5.7"
    text: The driver reports the signal to the controller in a recorded message, and both carry out the procedure.
    kind: staff
    reason: Orders and the rules of other books are outside the unit.
  - id: SSC-8.1
    clause: "5.8"
    text: A lone driver has all the duties of driving, and tells the conductor so and that the train has SSC.
    kind: staff
    reason: A duty of the driver.
  - id: SSC-8.2
    clause: "5.8"
    text: The conductor works through the train, and comes to the cab after an unexplained emergency stop.
    kind: staff
    reason: A duty of the conductor.
  - id: SSC-9.1
    clause: "5.9"
    text: With failed SSC there is no limit if a second qualified person is in the cab.
    kind: on-board
  - id: SSC-9.2
    duty: failure-limit
    clause: "5.9"
    text: A lone driver with vigilance finishes the run at no more than 50 km/h.
    kind: on-board
  - id: SSC-9.3
    duty: [failure-limit, ban-outlasts]
    clause: "5.9"
    text: Without vigilance it is 50 km/h and only to the next station.
    kind: on-board
  - id: SSC-9.4
    duty: vigilance
    clause: "5.9, 5.10"
    text: A vigilance device watches the driver.
    kind: on-board
  - id: SSC-9.5
    clause: "5.9"
    text: A rescue engine is asked for at that station.
    kind: staff
    reason: A duty of the driver.
  - id: SSC-10.1
    clause: "5.10"
    text: On a stretch where SSC is excluded by order there is no limit if the conductor is in the cab.
    kind: on-board
  - id: SSC-10.2
    duty: failure-limit
    clause: "5.10"
    text: A lone driver with vigilance keeps to 100 km/h there.
    kind: on-board
    reading: Without vigilance, which is not listed, the last case of section 9 holds.
  - id: SSC-10.3
    duty: failure-limit
    clause: "5.10"
    text: The same holds when a brake fault leaves the train without its stated brakes.
    kind: on-board
    reading: The driver then excludes SSC as for a stretch.
