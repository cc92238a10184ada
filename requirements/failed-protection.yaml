standard: SBB
title: "SBB operating rule 9.10: running on with failed train protection"
requirements:
  - id: SBB-1.1
    clause: "1.1"
    text: The limits concern a failure on the leading vehicle only.
    kind: on-board
  - id: SBB-1.2
    clause: 1.2, 1.3
    text: The rule binds the listed railways and refines other rule books.
    kind: organisational
    reason: An operator with other rules gives its own table in the vehicle file.
  - id: SBB-2.0
    duty: [failure-limit, failure-recorded]
    clause: "2"
    text: After a failure the unit is reset at the first opportunity.
    kind: on-board
    reading: The first stop is that opportunity. Moving off without a restart of the unit is a breach, after every failure.
  - id: SBB-2.1.1
    duty: [failure-limit, failure-recorded]
    clause: "2.1"
    text: A train without working protection does not leave its origin or a turning station.
    kind: on-board
  - id: SBB-2.1.2
    duty: [failure-limit, failure-recorded]
    clause: "2.1"
    text: It may run directly to the depot.
    kind: on-board
    reading: The speeds of 2.3 hold on that run, and a lone driver need not stop at the first station.
  - id: SBB-2.2.1
    clause: "2.2"
    text: The driver tells the controller, and stops at the first suitable place to clear the fault.
    kind: staff
    reason: The driver speaks and chooses the place. A system fault brakes the train by itself.
  - id: SBB-2.2.2
    duty: [failure-limit, ban-outlasts]
    clause: "2.2"
    text: If the fault remains or returns, a lone driver runs only to the first suitable station.
    kind: on-board
    reading: A train that already stands in such a station stays there.
  - id: SBB-2.3.1
    duty: [failure-limit, failure-recorded]
    clause: "2.3"
    text: With a second driver or qualified person in the cab, the limit is 80 km/h.
    kind: on-board
  - id: SBB-2.3.2
    duty: [failure-limit, failure-recorded]
    clause: "2.3"
    text: Without one it is 40 km/h.
    kind: on-board
  - id: SBB-2.3.3
    duty: failure-recorded
    clause: "2.3, with ZBMS 6.2.9 and 9.1.4"
    text: An isolated unit cannot brake. It records the limit and each breach, and the log marks them.
    kind: on-board
