standard: ZBMS 2.0 of the Swiss Federal Office of Transport, 1 March 2021, Italian edition
title: Trace matrix of ZBMS
requirements:
  - id: ZBMS-6.2.6.1
    duty: stop-if-shunting
    clause: "6.2.6"
    text: The track can prescribe the area in which shunting is allowed, also away from main signals
    kind: on-board
    reading: A group at each limit orders the emergency brake for shunting movements in one direction
  - id: ZBMS-7.1.1
    clause: "7.1"
    text: The vehicle holds no data about the line, and acts on what magnets, balises and loops send
    kind: on-board
  - id: ZBMS-7.1.2
    clause: "7.1"
    text: Track and vehicle carry the listed components, matched to each other
    kind: hardware
    reason: Installation; the frames have an input for each component
  - id: ZBMS-7.2.1
    clause: "7.2"
    text: The driver follows the lineside signals, and the unit gives no cab signalling
    kind: on-board
  - id: ZBMS-7.3.1
    clause: "7.3"
    text: Operating rules are checked and adapted when the system is introduced
    kind: organisational
    reason: A duty of the railway
  - id: ZBMS-7.4.1
    duty: [line-speed, rack-speed]
    clause: "7.4"
    text: The driver is supervised in adhesion and in rack operation
    kind: on-board
  - id: ZBMS-7.4.2
    duty: change-over
    clause: "7.4"
    text: The change between the two regimes is supervised
    kind: on-board
  - id: ZBMS-7.4.3
    duty: rack-regime
    clause: "7.4"
    text: The regime that the track asks for is passed to the vehicle control
    kind: on-board
  - id: ZBMS-7.5.1
    duty: train-speed
    clause: "7.5"
    text: The top speed by adhesion is 160 km/h
    kind: on-board
  - id: ZBMS-7.5.2
    duty: line-speed
    clause: "7.5"
    text: The top speed on the rack is 40 km/h
    kind: on-board
  - id: ZBMS-7.6.1
    duty: system-boundary
    clause: "7.6"
    text: Boundaries of racks and of line voltages are sent to the vehicle control
    kind: on-board
  - id: ZBMS-7.6.2
    clause: "7.6"
    text: The vehicle control keeps a vehicle out of a rack or a voltage that it is unfit for
    kind: hardware
    reason: A function of the vehicle, shown on the simulated one
  - id: ZBMS-7.7.1
    clause: "7.7"
    text: The core functions are built to SIL 2
    kind: organisational
    reason: Needs an assessed process and assessed hardware; this project claims neither
  - id: ZBMS-7.7.2
    duty: danger-point
    clause: "7.7"
    text: The braking curves stop the train before the danger point
    kind: on-board
  - id: ZBMS-7.7.3
    duty: [trip, magnet-trip]
    clause: "7.7"
    text: Passing a signal at stop applies the emergency brake at once
    kind: on-board
  - id: ZBMS-7.7.4
    duty: no-loop-speed
    clause: "7.7"
    text: Without reception from the loop a train departs at no more than 10 km/h
    kind: on-board
    reading: The limit cannot be set above 10 km/h; the tolerances of an approach speed apply above it. It also holds
      over a loop that no group has announced, and an announcement outlasts a loss of power
  - id: ZBMS-7.7.5
    duty: departure-prevention
    clause: "7.7"
    text: A train cannot depart while the loop says stop
    kind: on-board
  - id: ZBMS-8.1.1
    duty: [trip, magnet-trip]
    clause: "8.1"
    text: Point supervision knows stop and clear, by magnets and by balises
    kind: on-board
  - id: ZBMS-8.1.2
    duty: acknowledgement
    clause: "8.1"
    text: The unit evaluates the optional warning
    kind: on-board
  - id: ZBMS-8.1.3
    duty: speed-check
    clause: "8.1"
    text: The unit evaluates the optional speed check
    kind: on-board
  - id: ZBMS-8.1.4
    duty: change-over
    clause: "8.1"
    text: The unit evaluates the optional change between adhesion and rack
    kind: on-board
  - id: ZBMS-8.1.5
    clause: "8.1"
    text: Magnets and balises work side by side
    kind: on-board
  - id: ZBMS-8.2.1
    duty: [line-speed, danger-point, trip, departure-prevention]
    clause: "8.2"
    text: Continuous supervision gives stop, proceed, speed supervision, departure prevention and release
    kind: on-board
  - id: ZBMS-8.2.2
    clause: "8.2"
    text: Continuous supervision begins at a group whose packet 44 gives an authority
    kind: on-board
  - id: ZBMS-8.2.3
    duty: end-of-authority
    clause: "8.2"
    text: Further line data are due by the end of the authority
    kind: on-board
    reading: Running past the end without them trips the train, even where the target speed is above zero
  - id: ZBMS-8.3.1
    clause: "8.3"
    text: Areas of both kinds can follow each other in any order
    kind: on-board
  - id: ZBMS-8.3.2
    duty: approach-speed
    clause: "8.3"
    text: A curve to the next signal can come with the change to point supervision
    kind: on-board
  - id: ZBMS-8.3.1.1
    clause: "8.3.1"
    text: Balises announce the change to continuous supervision
    kind: trackside
  - id: ZBMS-8.3.2.1
    clause: "8.3.2"
    text: A balise group announces the change to point supervision
    kind: trackside
  - id: ZBMS-8.4.1.1
    clause: "8.4.1"
    text: A group can give speeds by category, authority, target speed, gradients, regime, restrictions, release, loops,
      linking and switching
    kind: on-board
  - id: ZBMS-8.4.2.1
    clause: "8.4.2"
    text: From these data the unit derives the permitted, warning, service and emergency curves
    kind: on-board
  - id: ZBMS-8.5.1
    clause: "8.5"
    text: The track decides which kind of release a signal allows
    kind: on-board
  - id: ZBMS-8.6.1
    duty: approach-speed
    clause: "8.6"
    text: A train may run up to the next group at the approach speed
    kind: on-board
  - id: ZBMS-8.7.1
    duty: departure-prevention
    clause: "8.7"
    text: A standing train cannot move off while the loop says stop
    kind: on-board
  - id: ZBMS-8.8.1
    duty: [line-speed, speed-check]
    clause: "8.8"
    text: Fixed restrictions are supervised at points by magnets, and at points or continuously by balises
    kind: on-board
  - id: ZBMS-8.9.1
    duty: [acknowledgement, speed-check]
    clause: "8.9"
    text: Magnets can warn of a temporary restriction and check the speed at its start
    kind: on-board
  - id: ZBMS-8.9.2
    duty: [line-speed, acknowledgement, speed-check]
    clause: "8.9"
    text: Balises can do the same, or supervise it continuously
    kind: on-board
  - id: ZBMS-8.10.1
    clause: "8.10"
    text: Groups are linked throughout continuous supervision
    kind: trackside
  - id: ZBMS-8.10.2
    clause: "8.10"
    text: Packet 44 gives the identity, distance, laying tolerance and reaction of the next group
    kind: on-board
  - id: ZBMS-9.1.1
    clause: "9.1"
    text: Each cab has a display, and each vehicle an antenna and a computer
    kind: hardware
    reason: Installation; the frames serve two cabs and two antennas
  - id: ZBMS-9.1.2
    duty: mode-change
    clause: "9.1"
    text: The mode follows the place of the vehicle in the train, and is chosen from the cab
    kind: on-board
  - id: ZBMS-9.1.1.1
    duty: [line-speed, train-speed, change-over]
    clause: "9.1.1"
    text: The leading vehicle runs in FS, SR, UN or SH and supervises speed and change-over
    kind: on-board
  - id: ZBMS-9.1.1.1.1
    duty: [line-speed, danger-point]
    clause: "9.1.1.1"
    text: Speeds and stops are supervised for the front of the leading vehicle
    kind: on-board
  - id: ZBMS-9.1.1.1.2
    clause: "9.1.1.1"
    text: Pushed wagons are limited by operating rules, or the train runs isolated
    kind: organisational
    reason: Set by the infrastructure manager
  - id: ZBMS-9.1.2.1
    clause: "9.1.2"
    text: A vehicle with no cab occupied is in SL
    kind: on-board
  - id: ZBMS-9.1.2.2
    duty: departure-prevention
    clause: "9.1.2"
    text: In SL telegrams are read and loop announcements kept
    kind: on-board
  - id: ZBMS-9.1.2.3
    duty: rack-regime
    clause: "9.1.2"
    text: In SL the change-over is supervised
    kind: on-board
  - id: ZBMS-9.1.3.1
    clause: "9.1.3"
    text: An occupied cab that does not lead is in NL
    kind: on-board
    reading: A leading cab becomes non-leading only at rest
  - id: ZBMS-9.1.3.2
    duty: departure-prevention
    clause: "9.1.3"
    text: In NL telegrams are read and loop announcements kept
    kind: on-board
  - id: ZBMS-9.1.3.3
    duty: rack-regime
    clause: "9.1.3"
    text: In NL the change-over is supervised
    kind: on-board
  - id: ZBMS-9.1.4.1
    no_duty: It forbids a brake, and the switch bridges the outputs whatever the unit does
    clause: "9.1.4"
    text: A switch isolates the unit, and its brake outputs are then out of action
    kind: on-board
  - id: ZBMS-9.1.4.2
    clause: "9.1.4"
    text: The isolation switch is out of reach of the driving position
    kind: hardware
    reason: Installation; the unit has a contact for it and no key
  - id: ZBMS-9.1.4.3
    duty: system-fault
    clause: "9.1.4"
    text: After isolation the unit must be restarted
    kind: on-board
    reading: Until then it is in a system fault and brakes
  - id: ZBMS-9.1.5.1
    clause: "9.1.5"
    text: The driver selects SH in the occupied cab
    kind: on-board
  - id: ZBMS-9.1.5.2
    duty: shunting-speed
    clause: "9.1.5"
    text: In SH the speed is supervised, signals at stop may be passed, and the vehicle may run either way
    kind: on-board
  - id: ZBMS-9.1.5.3
    duty: departure-prevention
    clause: "9.1.5"
    text: In SH loop announcements are kept
    kind: on-board
  - id: ZBMS-9.1.5.4
    duty: change-over
    clause: "9.1.5"
    text: In SH the change-over is supervised
    kind: on-board
  - id: ZBMS-9.1.5.5
    duty: shunting-speed
    clause: "9.1.5"
    text: The driver switches between the shunting speeds for stations and for the open line
    kind: on-board
  - id: ZBMS-9.1.5.6
    duty: stop-if-shunting
    clause: "9.1.5"
    text: A group can apply the emergency brake to shunting movements
    kind: on-board
  - id: ZBMS-9.2.1
    duty: [trip, passing-recorded]
    clause: "9.2"
    text: The leading vehicle supervises the passing of a signal at stop
    kind: on-board
  - id: ZBMS-9.2.1.1
    duty: [trip, magnet-trip]
    clause: "9.2.1"
    text: A signal at stop can be passed only in SH
    kind: on-board
  - id: ZBMS-9.2.2.1
    duty: auxiliary-speed
    clause: "9.2.2"
    text: An auxiliary signal counts as proceed, and its speed is supervised continuously
    kind: on-board
  - id: ZBMS-9.3.1
    duty: faulty-crossing
    clause: "9.3"
    text: The passage over a faulty level crossing is supervised, and a fault code may show
    kind: on-board
    reading: The details are not public. The crossing is a speed restriction for the front of the train, with a fault to
      acknowledge
  - id: ZBMS-10.1.1
    clause: "10.1"
    text: ETCS, EuroSIGNUM and EuroZUB data on a mixed-gauge track do no harm
    kind: on-board
  - id: ZBMS-10.1.2
    clause: "10.1"
    text: One group can hold the telegrams of both systems
    kind: on-board
  - id: ZBMS-10.2.1
    duty: switched-outputs
    clause: "10.2"
    text: Telegrams switch two independent outputs, one for a time and one on and off
    kind: on-board
  - id: ZBMS-11.1.1
    clause: "11.1"
    text: Each balise group and each loop has a number of its own
    kind: trackside
  - id: ZBMS-11.1.2
    clause: "11.1"
    text: The Federal Office of Transport assigns those numbers
    kind: organisational
    reason: A duty of the authority; a line file takes the country and each group's number
  - id: ZBMS-13.1.1
    clause: "13.1"
    text: A group has up to eight balises, and may be switched or fixed
    kind: on-board
  - id: ZBMS-13.1.2
    clause: "13.1"
    text: Fixed groups can reposition, restrict speed or announce a loop
    kind: on-board
  - id: ZBMS-13.1.3
    clause: "13.1"
    text: A loop also reaches a standing train
    kind: on-board
  - id: ZBMS-13.2.1
    clause: "13.2"
    text: The lineside unit sends the telegram that belongs to the aspect
    kind: trackside
  - id: ZBMS-13.2.2
    clause: "13.2"
    text: Without a valid aspect it sends a fault telegram
    kind: trackside
    reading: The unit treats a fault telegram at a signal as a stop
  - id: ZBMS-13.3.1
    clause: "13.3"
    text: Balises meet SUBSET-036
    kind: hardware
    reason: Radio hardware; the coding of their telegrams is ZBMS-14.1
  - id: ZBMS-13.3.2
    clause: "13.3"
    text: Single balises may correct the odometry or give infill
    kind: on-board
  - id: ZBMS-13.3.3
    clause: "13.3"
    text: A group serves continuous or point supervision
    kind: on-board
  - id: ZBMS-13.3.4
    clause: "13.3"
    text: Linked groups give the laying tolerance and the distance to the next
    kind: trackside
  - id: ZBMS-13.3.5
    clause: "13.3"
    text: Q_DIR gives each direction its own information
    kind: on-board
  - id: ZBMS-13.3.6
    duty: [trip, loop-fault]
    clause: "13.3"
    text: A balise that has lost its lineside unit sends a fault telegram, and the unit reports it
    kind: on-board
  - id: ZBMS-13.3.7
    clause: "13.3"
    text: Balises lie in the middle of the track, or to one side on rack and three-rail lines
    kind: hardware
    reason: Installation
  - id: ZBMS-13.4.1
    clause: "13.4"
    text: Loops meet SUBSET-044
    kind: hardware
    reason: Radio hardware; the unit takes the demodulated bits
  - id: ZBMS-13.4.2
    clause: "13.4"
    text: A loop counts only once a group has announced it
    kind: on-board
    reading: A loop of another identity is treated as silence
  - id: ZBMS-13.4.3
    clause: "13.4"
    text: A group can announce a loop for each direction
    kind: on-board
  - id: ZBMS-13.4.4
    clause: "13.4"
    text: A loop gives the authority for the track beyond its signal
    kind: on-board
  - id: ZBMS-13.4.5
    clause: "13.4"
    text: A group ends the loop
    kind: on-board
    reading: An announcement also lapses once the train is well outside its range
  - id: ZBMS-13.4.1.1
    clause: "13.4.1"
    text: The loop cable meets SUBSET-044 and is clamped to the rail
    kind: hardware
    reason: Installation
  - id: ZBMS-13.4.2.1
    clause: "13.4.2"
    text: The loop cable is terminated with 50 ohms
    kind: hardware
    reason: Installation
  - id: ZBMS-13.5.1
    duty: magnet-trip
    clause: "13.5"
    text: Combinations of poles stand for clear, stop, warning, speed check and change-over
    kind: on-board
    reading: A combination that is not in the pole table stops the train
  - id: ZBMS-13.5.2
    clause: "13.5"
    text: Magnets are mounted by the rules of the infrastructure manager
    kind: hardware
    reason: Installation
  - id: ZBMS-14.1
    clause: "14"
    text: Telegrams are coded as SUBSET-036 says
    kind: on-board
  - id: ZBMS-14.2
    clause: "14"
    text: Telegrams are structured as SUBSET-026 says, with the ZBMS data in packet 44
    kind: on-board
  - id: ZBMS-14.3
    clause: "14"
    text: On mixed-gauge track the groups also hold the ETCS contents
    kind: trackside
  - id: ZBMS-14.1.1.1
    clause: "14.1.1"
    text: Packet 44 has the standard header, and NID_XUSER 3 marks it as ZBMS
    kind: on-board
  - id: ZBMS-14.1.2.1
    clause: "14.1.2"
    text: Type 1 gives the basic information, and may announce a loop
    kind: on-board
  - id: ZBMS-14.1.2.2
    clause: "14.1.2"
    text: Type 2 corrects the odometry and links
    kind: on-board
  - id: ZBMS-14.1.2.3
    clause: "14.1.2"
    text: Type 3 gives infill, by balise or loop
    kind: on-board
  - id: ZBMS-14.1.2.4
    clause: "14.1.2"
    text: Type 4 announces a loop, and may link
    kind: on-board
  - id: ZBMS-14.1.2.5
    clause: "14.1.2"
    text: Type 5 repositions, and may link and announce a loop
    kind: on-board
  - id: ZBMS-14.1.3.1
    clause: "14.1.3"
    text: The payload follows the licensed specification
    kind: not-public
    reason: Available only under licence. This project has an open payload of its own, and refuses any other
  - id: ZBMS-14.2.1
    duty: acknowledgement
    clause: "14.2"
    text: A temporary restriction has at least a warning to acknowledge
    kind: on-board
  - id: ZBMS-14.2.2
    duty: work-site
    clause: "14.2"
    text: Packets 65 and 66 may be used for temporary restrictions
    kind: on-board
  - id: ZBMS-16.1
    clause: "16"
    text: The equipment of a vehicle suits the lines that it runs on
    kind: organisational
    reason: A duty of the operator; settings and pole table are configuration
  - id: ZBMS-17.1.1
    clause: "17.1"
    text: The vehicle has a computer, displays, antennas, magnet receivers, odometry, a train interface and a recorder
    kind: hardware
    reason: Installation; the frames have a place for each
  - id: ZBMS-17.1.2
    duty: [system-fault, brake-release]
    clause: "17.1"
    text: Brake commands are given in a fail-safe way
    kind: on-board
    reading: Outputs mean released. A stale, late or corrupt frame and a bad configuration are system faults, and a unit
      that comes up in motion brakes until the train stands
  - id: ZBMS-17.2.1
    clause: "17.2"
    text: The computer is small and takes the supply voltages of EN 50155
    kind: hardware
    reason: A property of the board
  - id: ZBMS-17.2.2
    clause: "17.2"
    text: Limits and curves are for the front of the vehicle, from line data, odometry, regime and vehicle data
    kind: on-board
  - id: ZBMS-17.2.3
    clause: "17.2"
    text: The unit reads and evaluates what the track sends
    kind: on-board
  - id: ZBMS-17.3.1
    clause: "17.3"
    text: The display lies in the direct view of the driver
    kind: hardware
    reason: Installation
  - id: ZBMS-17.3.2
    clause: "17.3"
    text: Only the display of the occupied cab is active
    kind: on-board
    reading: Keys of the other cab have no effect, and two occupied cabs are a system fault
  - id: ZBMS-17.3.3
    clause: "17.3"
    text: Inputs that are not allowed are recognised and refused
    kind: on-board
  - id: ZBMS-17.3.4
    duty: acknowledgement
    clause: "17.3"
    text: A warning of the point supervision is acknowledged with its own key or on the display
    kind: on-board
  - id: ZBMS-17.3.5
    clause: "17.3"
    text: That warning has a lamp and a sound, and may go on flashing
    kind: on-board
  - id: ZBMS-17.3.6
    clause: "17.3"
    text: The request to change over has a sound of its own
    kind: on-board
  - id: ZBMS-17.3.1.1
    duty: brake-test
    clause: "17.3.1"
    text: On occupying the cab the driver can test the brake and choose brake model, length, top speed and kind of
      supervision
    kind: on-board
  - id: ZBMS-17.3.2.1
    duty: brake-release
    clause: "17.3.2"
    text: Train data can be entered and the emergency brake reset only at rest
    kind: on-board
  - id: ZBMS-17.3.2.2
    clause: "17.3.2"
    text: The driver can release manually, switch SH on and off, and acknowledge faults
    kind: on-board
  - id: ZBMS-17.3.3.1
    no_duty: It is about the display, and commands no brake
    clause: "17.3.3"
    text: The display shows the kind of supervision, departure prevention, release, brake model and length
    kind: on-board
  - id: ZBMS-17.3.3.2
    no_duty: It is about the display, and commands no brake
    clause: "17.3.3"
    text: Lamps show the brakes, requests to confirm, operating errors, warnings and faults
    kind: on-board
  - id: ZBMS-17.3.3.3
    no_duty: It is about the display, and commands no brake
    clause: "17.3.3"
    text: The supervised speed is not shown
    kind: on-board
    reading: But for the speeds that the display plan of the annex lists
  - id: ZBMS-17.3.4.1
    no_duty: It is about the display, and commands no brake
    clause: "17.3.4"
    text: The emergency brake, overspeed, warnings, the change-over and faults each sound
    kind: on-board
  - id: ZBMS-17.3.4.2
    clause: "17.3.4"
    text: Passing a signal at stop while shunting may sound
    kind: on-board
  - id: ZBMS-17.3.5.1
    clause: "17.3.5"
    text: Keys, lamps and colours are as the annex draws them
    kind: on-board
  - id: ZBMS-17.4.1
    clause: "17.4"
    text: The antenna meets SUBSET-036 and is mounted as prescribed
    kind: hardware
    reason: Installation; its distance from the front is configuration, for each cab
  - id: ZBMS-17.4.2
    clause: "17.4"
    text: The antenna lies at most 12.5 m behind the leading axle; `zbms check` warns of one further from the vehicle's end
    kind: trackside
  - id: ZBMS-17.5.1
    clause: "17.5"
    text: "Up to six magnet receivers are read: four for signals and two for the change-over"
    kind: on-board
  - id: ZBMS-17.5.2
    clause: "17.5"
    text: The magnets of each infrastructure manager are allowed for
    kind: on-board
  - id: ZBMS-17.5.3
    clause: "17.5"
    text: The receivers are mounted on the body or the bogie
    kind: hardware
    reason: Installation
  - id: ZBMS-17.6.1
    clause: "17.6"
    text: Odometry gives distance, direction, speed and acceleration
    kind: on-board
  - id: ZBMS-17.6.2
    duty: position
    clause: "17.6"
    text: Its error is at most 2 %, apart from slip and slide
    kind: on-board
  - id: ZBMS-17.6.3
    duty: position
    clause: "17.6"
    text: Slip and slide cause no further danger
    kind: on-board
  - id: ZBMS-17.6.4
    clause: "17.6"
    text: Wheel wear is compensated
    kind: on-board
    reading: Through the configured diameter of each wheel
  - id: ZBMS-17.6.5
    clause: "17.6"
    text: Sensors sit on unpowered axles and on different sides where possible
    kind: hardware
    reason: Installation
  - id: ZBMS-17.7.1
    clause: "17.7"
    text: The recorder meets the federal implementing rules
    kind: hardware
    reason: The juridical recorder is a separate device
  - id: ZBMS-17.7.2
    no_duty: It is about the record of a brake, and commands none
    clause: "17.7"
    text: The recorder is given both brakes, isolation, point warning, SH, manual release and trackside faults
    kind: on-board
  - id: ZBMS-17.7.3
    clause: "17.7"
    text: The signal for manual release may pulse at each group instead
    kind: on-board
  - id: ZBMS-17.8.1
    clause: "17.8"
    text: A telegram holds up to seven switching operations for two outputs
    kind: on-board
  - id: ZBMS-17.8.2
    clause: "17.8"
    text: The outputs are potential-free and serve no safety function
    kind: hardware
    reason: Wiring of the vehicle
  - id: ZBMS-17.8.3
    clause: "17.8"
    text: Switching is evaluated only in FS, SR, UN and SH
    kind: on-board
  - id: ZBMS-17.8.4
    duty: switched-outputs
    clause: "17.8"
    text: Output 1 comes on after a distance and goes off after a set time of 0.4 to 60 s
    kind: on-board
  - id: ZBMS-17.8.5
    duty: switched-outputs
    clause: "17.8"
    text: Output 2 comes on and goes off after distances
    kind: on-board
  - id: ZBMS-17.8.6
    clause: "17.8"
    text: The system manager rules on the use of the outputs
    kind: organisational
    reason: A duty of the system manager
  - id: ZBMS-17.9.1
    clause: "17.9"
    text: The isolation switch cannot be worked from the driving position
    kind: hardware
    reason: Installation
  - id: ZBMS-17.9.2
    clause: "17.9"
    text: Operating rules cover running isolated, above all on the rack
    kind: organisational
    reason: A duty of the railway
  - id: ZBMS-17.10.1.1
    clause: "17.10.1"
    text: A display can be connected over TCP
    kind: on-board
  - id: ZBMS-17.10.1.2
    clause: "17.10.1"
    text: The unit checks every input from a display
    kind: on-board
  - id: ZBMS-17.10.1.3
    clause: "17.10.1"
    text: Two displays can be connected
    kind: on-board
  - id: ZBMS-17.10.2.1
    duty: system-boundary
    clause: "17.10.2"
    text: Changes of system are sent to the vehicle control
    kind: on-board
  - id: ZBMS-17.10.2.2
    clause: "17.10.2"
    text: The vehicle control makes and supervises the changes that follow
    kind: hardware
    reason: A function of the vehicle
  - id: ZBMS-18.1.1.1
    clause: "18.1.1"
    text: The unit starts with the vehicle, in SL
    kind: on-board
  - id: ZBMS-18.1.2.1
    duty: cab-left
    clause: "18.1.2"
    text: Occupying a cab activates its display and stand-by
    kind: on-board
    reading: Leaving a leading cab in motion applies the emergency brake, and supervision lasts until the train stands
  - id: ZBMS-18.1.2.2
    duty: [stand-by, traction-cut]
    clause: "18.1.2"
    text: Stand-by keeps the vehicle from moving
    kind: on-board
    reading: Traction is cut, and a short movement applies the emergency brake
  - id: ZBMS-18.1.2.3
    duty: mode-change
    clause: "18.1.2"
    text: Stand-by ends with the entry of train data or with SH
    kind: on-board
  - id: ZBMS-18.1.3.1
    no_duty: It is about the entry of data; a wrong brake model shows under `danger-point`
    clause: "18.1.3"
    text: The driver enters or confirms the brake model
    kind: on-board
  - id: ZBMS-18.1.3.2
    clause: "18.1.3"
    text: The driver enters the length, unless it is fixed
    kind: on-board
  - id: ZBMS-18.1.3.3
    clause: "18.1.3"
    text: The driver enters or confirms the top speed
    kind: on-board
  - id: ZBMS-18.1.3.4
    clause: "18.1.3"
    text: On mixed networks the driver chooses the kind of supervision at the first entry
    kind: on-board
  - id: ZBMS-18.1.3.5
    clause: "18.1.3"
    text: Brake models are set for the usual trains and for isolated brakes, and rules say how to choose the supervision
    kind: organisational
    reason: A duty of the operator; a vehicle file holds up to six models
  - id: ZBMS-18.1.4.1
    clause: "18.1.4"
    text: Train data can be seen and changed only at rest, and the mode stays
    kind: on-board
  - id: ZBMS-18.1.4.2
    clause: "18.1.4"
    text: A changed length applies to the restrictions in force
    kind: on-board
  - id: ZBMS-18.1.4.3
    clause: "18.1.4"
    text: A longer train does not revive a restriction that it has cleared
    kind: on-board
  - id: ZBMS-18.2.1
    duty: [trip, magnet-trip]
    clause: "18.2"
    text: Point supervision evaluates magnets and balises
    kind: on-board
  - id: ZBMS-18.2.2
    duty: train-speed
    clause: "18.2"
    text: It supervises the top speed, and the display shows it as the kind in force
    kind: on-board
  - id: ZBMS-18.3.1
    clause: "18.3"
    text: Continuous supervision evaluates balises and ignores magnets
    kind: on-board
  - id: ZBMS-18.3.1.1
    duty: mode-change
    clause: "18.3.1"
    text: Only the leading vehicle can be in FS
    kind: on-board
  - id: ZBMS-18.3.1.2
    duty: kind-of-supervision
    clause: "18.3.1"
    text: FS begins by itself at the first group with line data
    kind: on-board
  - id: ZBMS-18.3.1.3
    clause: "18.3.1"
    text: FS has an authority, a speed profile and gradients
    kind: on-board
    reading: An authority without its speed profile is refused; where gradients are missing a set descent is assumed
  - id: ZBMS-18.3.2.1
    clause: "18.3.2"
    text: "The leading vehicle is in SR without valid line data: after power-on, a change of ends or SH"
    kind: on-board
  - id: ZBMS-18.3.2.2
    duty: departure-prevention
    clause: "18.3.2"
    text: After a change of ends or SH, departure is prevented while the loop says stop
    kind: on-board
  - id: ZBMS-18.3.2.3
    duty: loop-trip
    clause: "18.3.2"
    text: Running onto an announced loop that says stop applies the emergency brake
    kind: on-board
  - id: ZBMS-18.3.2.4
    duty: reduced-speed
    clause: "18.3.2"
    text: SR supervises a reduced speed and shows it
    kind: on-board
  - id: ZBMS-18.4.1.1
    duty: kind-of-supervision
    clause: "18.4.1"
    text: Line data change UN or SR to FS at once
    kind: on-board
  - id: ZBMS-18.4.2.1
    duty: kind-of-supervision
    clause: "18.4.2"
    text: A telegram announces point supervision, with or without line data, and the change is immediate
    kind: on-board
    reading: The kind of supervision also changes at a group that is passed under the emergency brake
  - id: ZBMS-18.5.1.1
    duty: train-speed
    clause: "18.5.1"
    text: The top speed of the train is always supervised
    kind: on-board
  - id: ZBMS-18.5.1.2
    duty: [line-speed, rack-speed]
    clause: "18.5.1"
    text: In rack operation the speed of the rack section is supervised
    kind: on-board
  - id: ZBMS-18.5.1.3
    clause: "18.5.1"
    text: With balises the unit goes to FS at the first line data, and with magnets alone it stays in UN
    kind: on-board
  - id: ZBMS-18.5.2.1
    duty: linking
    clause: "18.5.2"
    text: An announced group is expected within its window
    kind: on-board
  - id: ZBMS-18.5.2.2
    clause: "18.5.2"
    text: With linking the unit determines the odometric tolerance
    kind: on-board
  - id: ZBMS-18.5.2.3
    duty: linking
    clause: "18.5.2"
    text: "A missed group causes the announced reaction: the emergency brake, or the end of linking"
    kind: on-board
  - id: ZBMS-18.5.2.4
    duty: [trip, linking]
    clause: "18.5.2"
    text: A group whose reaction is the emergency brake is evaluated only within its window
    kind: on-board
    reading: A stop is obeyed wherever it is read
  - id: ZBMS-18.5.2.5
    clause: "18.5.2"
    text: A group without that reaction is evaluated outside its window too
    kind: on-board
  - id: ZBMS-18.5.2.6
    clause: "18.5.2"
    text: Unlinked groups are always evaluated
    kind: on-board
  - id: ZBMS-18.5.3.1
    duty: position
    clause: "18.5.3"
    text: The confidence interval is made of 2 % of the distance, slip and slide, and the laying tolerance
    kind: on-board
  - id: ZBMS-18.5.3.2
    clause: "18.5.3"
    text: A linked group within its window resets the odometric error
    kind: on-board
  - id: ZBMS-18.5.3.3
    duty: danger-point
    clause: "18.5.3"
    text: Curves are supervised from the far end of the interval
    kind: on-board
  - id: ZBMS-18.5.3.4
    duty: line-speed
    clause: "18.5.3"
    text: A restriction ends by the near end of the interval
    kind: on-board
  - id: ZBMS-18.5.3.5
    duty: line-speed
    clause: "18.5.3"
    text: Where the length counts, the restriction ends one train length later
    kind: on-board
  - id: ZBMS-18.5.3.6
    clause: "18.5.3"
    text: "The example: a link of 200 m with a laying tolerance of 5 m"
    kind: on-board
  - id: ZBMS-18.5.4.1
    duty: [line-speed, service-curve]
    clause: "18.5.4"
    text: The speed is compared with four curves that are calculated from the line data
    kind: on-board
  - id: ZBMS-18.5.4.2
    duty: line-speed
    clause: "18.5.4"
    text: The target speed is zero, or that of the next section
    kind: on-board
  - id: ZBMS-18.5.4.3
    clause: "18.5.4"
    text: The tolerances are constant under a constant limit, and vary with the distance before a stop
    kind: on-board
  - id: ZBMS-18.5.4.4
    duty: line-speed
    clause: "18.5.4"
    text: The tolerances on the rack may differ from those in adhesion
    kind: on-board
  - id: ZBMS-18.5.4.5
    duty: [line-speed, danger-point]
    clause: "18.5.4"
    text: The curves follow the local gradient
    kind: on-board
    reading: The lowest gradient under the whole train counts, and a slope that the brake cannot hold becomes a
      restriction or a stop
  - id: ZBMS-18.5.4.6
    duty: danger-point
    clause: "18.5.4"
    text: The brake model follows the regime by itself
    kind: on-board
  - id: ZBMS-18.5.5.1
    duty: [line-speed, train-speed]
    clause: "18.5.5"
    text: Overspeed brings warning, service brake or emergency brake by its size
    kind: on-board
  - id: ZBMS-18.5.6.1
    duty: danger-point
    clause: "18.5.6"
    text: For a target speed of zero the train stops in time
    kind: on-board
  - id: ZBMS-18.5.6.2
    duty: line-speed
    clause: "18.5.6"
    text: A target speed above zero is not exceeded at the end of the section
    kind: on-board
  - id: ZBMS-18.5.7.1
    duty: speed-check
    clause: "18.5.7"
    text: A speed check by magnets applies the emergency brake above its speed
    kind: on-board
  - id: ZBMS-18.5.7.2
    duty: line-speed
    clause: "18.5.7"
    text: The speed profile holds for the front or for the whole train, as packet 44 says
    kind: on-board
  - id: ZBMS-18.5.7.3
    duty: work-site
    clause: "18.5.7"
    text: Packet 65 adds a restriction that holds for the train's length, and packet 66 from another group revokes it
    kind: on-board
    reading: Q_FRONT of the packet is ignored. The restriction outlasts SH, a trip and the cab
  - id: ZBMS-18.5.7.4
    duty: line-speed
    clause: "18.5.7"
    text: Where limits overlap, the most restrictive holds
    kind: on-board
    reading: When the table is full, two restrictions merge into one that covers both
  - id: ZBMS-18.5.8.1
    duty: speed-check
    clause: "18.5.8"
    text: A speed check by magnets guards a temporary restriction
    kind: on-board
  - id: ZBMS-18.5.8.2
    duty: work-site
    clause: "18.5.8"
    text: Packets 65 and 66 are processed
    kind: on-board
  - id: ZBMS-18.5.8.3
    duty: line-speed
    clause: "18.5.8"
    text: Where a temporary restriction overlaps another limit, the most restrictive holds
    kind: on-board
  - id: ZBMS-18.6.1
    duty: departure-prevention
    clause: "18.6"
    text: A train at rest over a loop cannot depart while a stop that concerns it is sent
    kind: on-board
  - id: ZBMS-18.6.1.1
    duty: danger-point
    clause: "18.6.1"
    text: With line data, the curve is released only by a proceed telegram
    kind: on-board
  - id: ZBMS-18.6.1.2
    duty: departure-prevention
    clause: "18.6.1"
    text: Moving off against the prevention applies the emergency brake after a short set distance
    kind: on-board
  - id: ZBMS-18.6.1.3
    duty: no-loop-speed
    clause: "18.6.1"
    text: Without reception after a stop over the loop, the train may go on slowly
    kind: on-board
  - id: ZBMS-18.6.2.1
    duty: departure-prevention
    clause: "18.6.2"
    text: After a change of ends, a known loop that says stop prevents departure
    kind: on-board
  - id: ZBMS-18.6.2.2
    duty: reduced-speed
    clause: "18.6.2"
    text: Once it says proceed, the train runs in SR at the reduced speed
    kind: on-board
  - id: ZBMS-18.6.3.1
    duty: departure-prevention
    clause: "18.6.3"
    text: After SH, a known loop that says stop prevents departure
    kind: on-board
  - id: ZBMS-18.6.3.2
    duty: reduced-speed
    clause: "18.6.3"
    text: Once it says proceed, the train runs in SR at the reduced speed
    kind: on-board
  - id: ZBMS-18.7.1
    duty: roll-back
    clause: "18.7"
    text: Rolling back by a set distance applies the emergency brake, except in SH
    kind: on-board
  - id: ZBMS-18.8.1
    clause: "18.8"
    text: The driver changes the regime through the vehicle control, from the head of the train
    kind: hardware
    reason: Wiring of the vehicle; the unit has a contact for the regime
  - id: ZBMS-18.8.2
    duty: change-over
    clause: "18.8"
    text: The regime from magnets or balises is compared with that of the vehicle, and a sound asks for the change
    kind: on-board
  - id: ZBMS-18.8.3
    duty: change-over
    clause: "18.8"
    text: A change that is not made in time applies the emergency brake
    kind: on-board
  - id: ZBMS-18.8.4
    duty: change-over
    clause: "18.8"
    text: A change may come before the request, within a second time limit
    kind: on-board
    reading: The rack tolerances, and without line data the fallback speed, hold from the moment of the change
  - id: ZBMS-18.8.5
    duty: [rack-speed, rack-regime]
    clause: "18.8"
    text: Regime, sense of the slope and direction are kept over power loss
    kind: on-board
  - id: ZBMS-18.8.6
    duty: rack-regime
    clause: "18.8"
    text: Guided vehicles process the change-over but do not brake for it
    kind: on-board
  - id: ZBMS-18.8.7
    clause: "18.8"
    text: The railway provides for a leading vehicle that is isolated
    kind: organisational
    reason: A duty of the railway
  - id: ZBMS-18.9.1
    duty: mode-change
    clause: "18.9"
    text: SH is accepted only below a set speed
    kind: on-board
  - id: ZBMS-18.9.2
    duty: shunting-speed
    clause: "18.9"
    text: SH supervises its top speed and shows on the display
    kind: on-board
  - id: ZBMS-18.9.3
    duty: shunting-speed
    clause: "18.9"
    text: A further input selects the speed for the open line
    kind: on-board
  - id: ZBMS-18.9.4
    clause: "18.9"
    text: In SH a signal at stop can be passed, and the vehicle can reverse
    kind: on-board
  - id: ZBMS-18.9.5
    duty: stop-if-shunting
    clause: "18.9"
    text: Where the track says so, as at a main signal that shows proceed, a shunting movement gets the emergency brake
    kind: on-board
  - id: ZBMS-18.9.6
    clause: "18.9"
    text: Elsewhere, passing a signal at stop may give a warning
    kind: on-board
  - id: ZBMS-18.9.7
    duty: kind-of-supervision
    clause: "18.9"
    text: After SH the mode is SR or UN, by the last group read
    kind: on-board
  - id: ZBMS-18.10.1
    duty: passing-recorded
    clause: "18.10"
    text: A signal that is at stop or has failed can be passed in SH, and that is recorded
    kind: on-board
  - id: ZBMS-18.10.2
    duty: [train-speed, reduced-speed]
    clause: "18.10"
    text: Beyond an exit or block signal, the train then runs in SR, supervised at its top speed
    kind: on-board
    reading: That ends at the next signal, on reversing, and where the train stands on a loop at stop. Otherwise, and if
      the telegram does not give the kind of signal, the speed after shunting holds
  - id: ZBMS-18.10.3
    duty: loop-warning
    clause: "18.10"
    text: On that run, a loop that says stop gives a warning, which brakes unless it is acknowledged
    kind: on-board
  - id: ZBMS-18.10.4
    clause: "18.10"
    text: The auxiliary signal is planned as a proceed aspect
    kind: trackside
  - id: ZBMS-18.10.5
    duty: kind-of-supervision
    clause: "18.10"
    text: The next group with line data brings back FS
    kind: on-board
  - id: ZBMS-18.11.1.1
    duty: [line-speed, train-speed, service-curve]
    clause: "18.11.1"
    text: Above the warning curve the buzzer sounds until the permitted speed is regained
    kind: on-board
  - id: ZBMS-18.11.1.2
    clause: "18.11.1"
    text: That overspeed is recorded
    kind: on-board
  - id: ZBMS-18.11.2.1
    duty: [line-speed, train-speed, service-curve]
    clause: "18.11.2"
    text: Above the service curve an output brakes and the buzzer sounds, until the permitted speed is regained
    kind: on-board
  - id: ZBMS-18.11.2.2
    clause: "18.11.2"
    text: That overspeed is recorded
    kind: on-board
  - id: ZBMS-18.11.3.1
    duty: [line-speed, train-speed]
    clause: "18.11.3"
    text: Above the emergency curve the emergency brake is applied, with buzzer and lamp
    kind: on-board
  - id: ZBMS-18.11.3.2
    clause: "18.11.3"
    text: That overspeed is recorded, and signalled to the juridical recorder
    kind: on-board
  - id: ZBMS-18.11.3.3
    duty: [brake-release, brake-reset]
    clause: "18.11.3"
    text: The emergency brake is released only at rest, by Reset and then Enter
    kind: on-board
    reading: The text has the sound switched on at the reset. It is taken to sound until then and to end with the lamp,
      since nothing else would end it
  - id: ZBMS-18.11.3.4
    duty: [line-speed, danger-point]
    clause: "18.11.3"
    text: Line data outlast an emergency brake
    kind: on-board
  - id: ZBMS-18.11.3.5
    duty: kind-of-supervision
    clause: "18.11.3"
    text: They become invalid if a group is passed under it
    kind: on-board
    reading: Also if that group is faulty. Temporary restrictions stay in force
  - id: ZBMS-18.11.4
    clause: "18.11"
    text: The brake outputs are safe and potential-free
    kind: hardware
    reason: A property of the board
  - id: ZBMS-18.12.1
    duty: approach-speed
    clause: "18.12"
    text: Only the kind of release that the track allows takes effect
    kind: on-board
  - id: ZBMS-18.12.1.1
    duty: approach-speed
    clause: "18.12.1"
    text: The release key works only within the zone that the telegram gives
    kind: on-board
    reading: The whole confidence interval must be within it
  - id: ZBMS-18.12.1.2
    duty: approach-speed
    clause: "18.12.1"
    text: After it the release speed is supervised
    kind: on-board
  - id: ZBMS-18.12.1.3
    clause: "18.12.1"
    text: A manual release is planned with the overlap in mind
    kind: organisational
    reason: A duty of the planner
  - id: ZBMS-18.12.2.1
    clause: "18.12.2"
    text: A proceed from the loop within the zone releases the train at once
    kind: on-board
  - id: ZBMS-18.12.2.2
    duty: approach-speed
    clause: "18.12.2"
    text: In the other variant the train must first stop within the zone
    kind: on-board
  - id: ZBMS-18.12.3.1
    clause: "18.12.3"
    text: An infill balise within the zone releases the train and gives the next section
    kind: on-board
  - id: ZBMS-18.13.1
    duty: approach-speed
    clause: "18.13"
    text: The approach speed is supervised up to the next group
    kind: on-board
  - id: ZBMS-18.13.2
    clause: "18.13"
    text: It is chosen so that a tripped train stops before the danger point
    kind: trackside
  - id: ZBMS-18.13.3
    duty: approach-speed
    clause: "18.13"
    text: In the approach, the warning and the emergency curve are supervised, each with its own reaction
    kind: on-board
  - id: ZBMS-18.13.4
    duty: approach-speed
    clause: "18.13"
    text: If the two coincide, the reaction is the emergency brake
    kind: on-board
  - id: ZBMS-18.14.1
    duty: line-speed
    clause: "18.14"
    text: The downhill speed on the rack is supervised continuously, in three categories
    kind: on-board
  - id: ZBMS-18.14.2
    duty: [line-speed, rack-speed]
    clause: "18.14"
    text: The emergency brake comes within 10 % of the supervised speed
    kind: on-board
    reading: Of the true speed, with wheel error and measuring delay, for every limit on the rack, approach and release
      speeds included
  - id: ZBMS-18.14.3
    duty: line-speed
    clause: "18.14"
    text: Line data outlast an emergency brake on the rack where possible
    kind: on-board
  - id: ZBMS-18.14.4
    duty: rack-speed
    clause: "18.14"
    text: Without line data a lower fallback speed is supervised
    kind: on-board
    reading: The downhill one, unless the train is known to climb
  - id: ZBMS-18.14.5
    clause: "18.14"
    text: The railway provides for a leading vehicle that is isolated
    kind: organisational
    reason: A duty of the railway
  - id: ZBMS-18.15.1
    duty: brake-test
    clause: "18.15"
    text: The test key applies the emergency brake, and only at rest
    kind: on-board
  - id: ZBMS-18.16.1
    clause: "18.16"
    text: Operating errors, trackside faults and faults of the unit are told apart, with three kinds of message
    kind: on-board
  - id: ZBMS-18.16.1.1
    clause: "18.16.1"
    text: A fault shows by a lamp and a code
    kind: on-board
  - id: ZBMS-18.16.2.1
    clause: "18.16.2"
    text: An operating error shows its code for three seconds
    kind: on-board
  - id: ZBMS-18.16.3.1
    duty: [linking, faulty-group]
    clause: "18.16.3"
    text: A trackside fault, or one that leaves the basic functions intact, shows a steady lamp and a code, and sounds
    kind: on-board
    reading: A faulty group also applies the emergency brake if its link says so, or if linking does not cover it
  - id: ZBMS-18.16.3.2
    clause: "18.16.3"
    text: It stays until the driver presses Enter
    kind: on-board
  - id: ZBMS-18.16.4.1
    duty: [system-fault, lost-odometry]
    clause: "18.16.4"
    text: A system fault applies the emergency brake
    kind: on-board
    reading: Until the next power-on
  - id: ZBMS-18.16.4.2
    clause: "18.16.4"
    text: It sounds and shows on all displays, with a lamp flashing at 1 Hz and a code
    kind: on-board
  - id: ZBMS-18.17.1
    clause: "18.17"
    text: States and faults are recorded in a diagnostic memory
    kind: on-board
  - id: ZBMS-18.17.2
    clause: "18.17"
    text: The memory is easy to analyse
    kind: on-board
  - id: ZBMS-18.17.3
    clause: "18.17"
    text: Nothing in it is overwritten within 36 hours
    kind: on-board
  - id: ZBMS-annex-keys
    clause: Annex
    text: The keys are Test, Reset, release, shunting, two arrows and Enter
    kind: on-board
  - id: ZBMS-annex-brake-lamp
    no_duty: It is about the display, and commands no brake
    clause: Annex
    text: The red lamp is lit while the unit applies the emergency brake
    kind: on-board
  - id: ZBMS-annex-fault-lamp
    clause: Annex
    text: The fault lamp is steady for a fault that can be acknowledged, and flashes at 1 Hz for a system fault
    kind: on-board
  - id: ZBMS-annex-shunting-lamp
    clause: Annex
    text: The shunting lamp is lit in SH
    kind: on-board
  - id: ZBMS-annex-enter-lamp
    clause: Annex
    text: The Enter lamp is lit while Enter is pressed
    kind: on-board
    reading: It is also lit while the unit waits for Enter
  - id: ZBMS-annex-warning-lamp
    clause: Annex
    text: The warning lamp is steady after a warning, and flashes once it is acknowledged
    kind: on-board
  - id: ZBMS-annex-sounds
    clause: Annex
    text: Warnings and the change-over have separate sounds
    kind: on-board
  - id: ZBMS-annex-1
    clause: Annex, row 1
    text: FS towards a limit of authority shows `----`
    kind: on-board
  - id: ZBMS-annex-2
    clause: Annex, row 2
    text: FS towards an end of authority shows `--7_`
    kind: on-board
  - id: ZBMS-annex-3
    clause: Annex, row 3
    text: The approach speed shows as `□ 10`
    kind: on-board
  - id: ZBMS-annex-4
    clause: Annex, row 4
    text: The zone for manual release shows ` - -`
    kind: on-board
  - id: ZBMS-annex-5
    clause: Annex, row 5
    text: A manual release shows `F`
    kind: on-board
  - id: ZBMS-annex-6
    no_duty: It is about the display, and commands no brake
    clause: Annex, row 6
    text: Departure prevention in FS shows `...0`
    kind: on-board
  - id: ZBMS-annex-7
    clause: Annex, row 7
    text: A release by loop or balise leaves the display dark
    kind: on-board
  - id: ZBMS-annex-8
    clause: Annex, row 8
    text: A silent loop in FS shows `..10`
    kind: on-board
  - id: ZBMS-annex-9
    clause: Annex, row 9
    text: SR shows `r` and the reduced speed, the one after shunting, or the one without a loop
    kind: on-board
  - id: ZBMS-annex-10
    no_duty: It is about the display, and commands no brake
    clause: Annex, row 10
    text: Departure prevention in SR shows `...0`, and its release `r`
    kind: on-board
  - id: ZBMS-annex-11
    clause: Annex, row 11
    text: SR at the top speed of the train shows `r100`
    kind: on-board
  - id: ZBMS-annex-12
    clause: Annex, row 12
    text: A loop at stop without line data shows `L H`
    kind: on-board
  - id: ZBMS-annex-13
    clause: Annex, row 13
    text: An unsupervised area shows `un`
    kind: on-board
  - id: ZBMS-annex-14
    clause: Annex, row 14
    text: Point supervision shows `un_P`, flashing after a clear signal or a speed check, and flashes `un7_` after a
      warning
    kind: on-board
  - id: ZBMS-annex-15
    clause: Annex, row 15
    text: SH shows `П` and its speed
    kind: on-board
  - id: ZBMS-annex-16
    clause: Annex, row 16
    text: The warning of a temporary restriction flashes `⏏`
    kind: on-board
  - id: ZBMS-annex-17
    clause: Annex, row 17
    text: Faults show as `E` and two digits, `E1` and two digits, or `E4` and two digits
    kind: on-board
