title: Failed protection
doc: |
  The section `failed-protection` of a configuration, and the reasons that go with it.
  [Failed protection](../failed-protection.md) has each railway's table.
constants:
  NO_SPEED_LIMIT: [1000000, In place of a rule's speed when it sets none]
records:
  FailureRule:
    doc: One row of a railway's table. The first row that fits holds; if none fits, there is no limit.
    fields:
      when: [u8, "`Circumstance`: all of these must hold"]
      unless: [u8, "`Circumstance`: none of these may hold"]
      toStation: [u8, 1 if the train may run only to the first suitable station, 0, 1]
      speedMmS: [i32, "0 forbids departure; or `NO_SPEED_LIMIT`", 0, 1000000]
  FailureSettings:
    doc: Section `failed-protection`.
    fields:
      warningToleranceMmS: [u16, Above the limit, 0, 2800]
      emergencyToleranceMmS: [u16, Not less than the warning's, 0, 2800]
      ruleCount: [u8, Rows in use, 0, 12]
      rules: [FailureRule*12, The table]
enums:
  Circumstance:
    doc: What a rule can depend on.
    bits:
      Unprotected: [0, "The train protection has failed, is isolated or is excluded"]
      NoRsc: [1, RSC has failed or is isolated]
      NoVigilance: [2, Vigilance has failed or is isolated]
      SecondPerson: [3, A second qualified person is in the cab]
      DepotRun: [4, The train runs directly to its depot]
      AtOrigin: [5, The train has stood in the origin or turning station that it is in]
      ResetDue: [6, The train has stopped since the failure and the unit has not been restarted]
      ByOrder: [7, The unit is sound and was excluded by order]
  FailureReason:
    doc: Event reasons of failed protection.
    values:
      RunningOn: [950, "The rules for failed protection hold. The detail is their limit in km/h: 0 forbids running, and -1 is none"]
      ProtectionRestored: [951, No function is failed or excluded any more]
      FailureLimitExceeded: [952, Too fast for failed protection. The detail is the limit in km/h]
      DepartureForbidden: [953, The train moved although the rules for failed protection forbid it to leave]
      ResetOmitted: [954, The train moved on without the reset that a failure asks for]
      BeyondStation: [955, The train ran on from the first suitable station]
      BreachEnded: [956, The train keeps to the limit again. The detail is the highest speed of the breach in km/h]
