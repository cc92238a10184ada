# Mutants that behave exactly as the original does, by file, function and change. See docs/mutation.md.

assembly/odometry/travel.ts:
  addLateDoubt:
    'heading [> → >=] 0': The heading is +1 or -1.
    'heading [> → >=] 0 (2)': The heading is +1 or -1.

assembly/odometry/limits.ts:
  strongestBrakeUmS2:
    'strongestUmS2 = [0 → 1]': Any brake counts as at least 1 m/s².
  strongestStepUmS2:
    'strongestUmS2 = [0 → 1]': Any brake counts as at least 1 m/s².

assembly/odometry/odometer.ts:
  Odometer.follow:
    'changetype<usize>(wheel) [+ → -] 1': The number only has to differ from the other sources.
  Odometer.reckon:
    'heading [> → >=] 0': The heading is +1 or -1.
    'heading [> → >=] 0 (2)': The heading is +1 or -1.
  Odometer.update:
    '[!areBothTrusted() → true]': With both trusted, the last operand is false too.
    'slipHoldUs [> → >=] 0': A hold of zero only goes below zero, which reports nothing.

assembly/odometry/sensor.ts:
  Sensor.isOverdue:
    'atEdgeMmS <= [0 → 1]': From 0 or 1 mm/s the wheel rolls no whole micrometre, so the last line says no too.
    'atEdgeMmS [<= → <] 0': From 0 or 1 mm/s the wheel rolls no whole micrometre, so the last line says no too.
  Sensor.read:
    'pulses < [0 → 1]': A cycle without pulses has returned by now.
    'pulses [< → <=] 0': A cycle without pulses has returned by now.
    'pulses [> → >=] 0': A cycle without pulses has returned by now.

assembly/supervision/braking-curve.ts:
  trace:
    '[LEAST_DECELERATION_UM_S2 → 20000] - stretch.slopeUmS2': The search starts from the first step more often, and finds the same.
    '[index == 0 && endEnergy == NO_LIMIT → false]': The last piece is there already; going on adds none below the highest energy that a speed has.
    '[ownBrake != brake || weakestUmS2 < LEAST_DECELERATION_UM_S2 - stretch.slopeUmS2 → true]': The search starts from the first step more often, and finds the same.
    'addPiece(pieces, highestEnergy, [UNREACHABLE_MM → 2000000000], LEAST_DECELERATION_UM_S2)': The piece is capped at that distance.
    'return [- → +]FAR_MM;': Only a curve that is built comes here, and building ignores the result.
    'step = [0 → 1]': The first stretch has another brake than none, and so sets it anew.
    'weakestUmS2 = [0 → 1]': The first stretch has another brake than none, and so sets it anew.
    'weakestUmS2 [< → <=] LEAST_DECELERATION_UM_S2 - stretch.slopeUmS2': The search starts from the first step more often, and finds the same.

assembly/supervision/clear-run.ts:
  ClearRun.holds:
    'maxSpeedMmS [<= → <] this.maxSpeedMmS': The shortcut is taken less often, and the full look-up finds the same.
    'speedMmS [<= → <] this.upToMmS': The shortcut is taken less often, and the full look-up finds the same.

assembly/supervision/failed-protection.ts:
  FailedProtection.restore:
    'this.sinceRest = [0 → 1]': It is next masked with circumstances that never have bit 0.
    'this.watchSpeed([NO_SPEED_LIMIT → 2000000])': Either limit is far above any measured speed.
  FailedProtection.watchBan:
    'this.brokenBan = [0 → 1]': No ban has the number 0 or 1.

assembly/supervision/governing-target.ts:
  addCandidate:
    '[place < end → true]': At the end it copies no bytes.
    'end [< → <=] FIRST + <usize>RESTRICTION_CAPACITY * CANDIDATE_BYTES': There are never more candidates than restrictions, so the assertion always holds.
    'place [< → <=] end': At the end it copies no bytes.
  takeGoverning:
    'curveMmS = [0 → 1]': The first candidate overwrites it before it is read.

assembly/supervision/monitor.ts:
  Monitor.check:
    '[clearRun.holds(speedMmS, odometer.maxSpeedMmS, frontMm) && ceiling.allows(speedMmS) → false]': The shortcut is not taken, and the full look-up finds the same.

assembly/supervision/reactions.ts:
  Reactions.writeOutputs:
    'this.hasStood ? Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed : [0 → 1]': Until the train has stood, the next lines mask bit 0 away.

assembly/supervision/speed-limit.ts:
  SpeedLimit.allows:
    'speedMmS [<= → <] min(this.permittedMmS, this.emergencyMmS)': The shortcut is taken less often, and the full look-up finds the same.

assembly/supervision/steep-slopes.ts:
  restrictSteepSlopes:
    '[!isGentler → false]': The shortcut is taken less often, and the brake is found to hold all the same.
    '[!isGentler → true]': The shortcut is taken less often, and the brake is found to hold all the same.
    '[isGentler → false]': The shortcut is taken less often, and the brake is found to hold all the same.
    'stretch.slopeUmS2 [>= → >] held.slopeUmS2': The shortcut is taken less often, and the brake is found to hold all the same.

assembly/supervision/stretches.ts:
  rebuildStretches:
    '[endMm + train.lengthMm > frontMm → true]': More rows behind the train become stretches, which are then removed as lying behind the front.
    '[index + 1 < gradientRows.count → false]': More rows behind the train become stretches, which are then removed as lying behind the front.
    'endMm + train.lengthMm [> → >=] frontMm': More rows behind the train become stretches, which are then removed as lying behind the front.
  slopeUmS2:
    'ppm [> → >=] 0': The level comes out as zero either way.

assembly/supervision/target-curve.ts:
  BuildUp.survey:
    'hasAdhesion ? train.leadMs(kind, false) : [0 → 1]': At least one regime is present, and its lead is 25 ms or more.
    'hasRack ? train.leadMs(kind, true) : [0 → 1]': At least one regime is present, and its lead is 25 ms or more.
  TargetCurve.build:
    '[this.builtFor != this.target → true]': The same curve is built anew more often.
  TargetCurve.choose:
    '[!this.isChosenFor(speedMmS) → true]': The same choice is made anew more often.
  TargetCurve.chooseAnew:
    '[agrees → false] (2)': The search finds the target that the other curve has.
    'aboveMmS = -[1 → 0]': The same choice is made anew more often.
    'aboveMmS = [- → +]1': The same choice is made anew more often.
  TargetCurve.invalidate:
    'this.upToMmS = -[1 → 0]': The old choice is kept only at rest, where no target counts.
  TargetCurve.isChosenFor:
    'speedMmS [<= → <] this.upToMmS': The same choice is made anew more often.

assembly/systems/zbms/authority.ts:
  Authority.accept:
    'restrictions.add(Source.Authority, this.endMm, FAR_MM, limitOf(message.targetMmS, false), [false → true])': The restriction has no end that the rear could pass.

assembly/systems/zbms/balises.ts:
  takeLineData:
    '[authority.isValid → true]': A link exists only beside a valid authority.

assembly/systems/zbms/controls.ts:
  Controls.forget:
    'this.isResetArmed = [false → true]': The first cycle is spent in SL, which disarms it.
  Controls.read:
    '[!modes.isIn(LEADING) → false]': Ceasing to lead abandons the entry, and it cannot be opened again until the vehicle leads.

assembly/systems/zbms/display.ts:
  showCode:
    'code >= [100 → 101]': There is no code 100.
    'code [>= → >] 100': There is no code 100.
  showNumber:
    '[place >= 0 → true]': No number has more than four digits.

assembly/systems/zbms/faults.ts:
  Faults.show:
    'place < [WAITING_CAPACITY → 9]': A ninth place shifts by 64, and so looks at the first again, which is taken by another code.
    'place [< → <=] WAITING_CAPACITY': A ninth place shifts by 64, and so looks at the first again, which is taken by another code.
    'reason < [FIRST_OWN_REASON → 101]': There is no reason 100.
    'reason [< → <=] FIRST_OWN_REASON': There is no reason 100.

assembly/systems/zbms/loops.ts:
  Loops.age:
    '[towardsA.isAnnounced → true]': A loop that is not announced is all zeros, and ageing leaves it so.
    '[towardsB.isAnnounced → true]': A loop that is not announced is all zeros, and ageing leaves it so.

assembly/systems/zbms/magnets.ts:
  Magnets.read:
    '[this.pattern == 0 && !hasMessages() → false]': The shortcut is not taken, and the rest finds no magnet and no combination.
    'this.pattern == [0 → 1]': The shortcut is not taken, and the rest finds no magnet and no combination.

assembly/systems/zbms/packet44.ts:
  readOrders:
    'addItem(ItemKind.Boundary, metres(15), [0 → 1])': Nothing reads that field of such an item.
    'addItem(ItemKind.LoopEnd, 0, [0 → 1])': Nothing reads that field of such an item.
    'addItem(ItemKind.LoopEnd, [0 → 1], 0)': Nothing reads that field of such an item.
    'addItem(ItemKind.Switch, metres(12), [0 → 1])': Nothing reads that field of such an item.

assembly/systems/zbms/point.ts:
  Point.forget:
    'this.flashesUntilMs = [0 → 1]': It differs only in the first millisecond, when no cab is open yet.

assembly/systems/zbms/reading.ts:
  readMessage:
    '[packets.id == RESTRICTION_PACKET → true]': The pass is made more often, and finds no packet of its kind.
    '[packets.id == REVOCATION_PACKET → true]': The pass is made more often, and finds no packet of its kind.
  revokeTemporaryRestrictions:
    '[message.hasRevocations → true]': The pass is made more often, and finds no packet of its kind.
  storeTemporaryRestrictions:
    '[message.hasRestrictions → true]': The pass is made more often, and finds no packet of its kind.

assembly/systems/zbms/release.ts:
  Release.allowsInfill:
    '[authority.release == ReleaseKind.AfterStop → true]': A stop in the zone is noted only for this kind and for the one that is allowed anyway.

assembly/systems/zbms/train-data.ts:
  TrainData.change:
    'sense > 0 ? [SPEED_STEP_KMH → 6] : -1': From a multiple of 5 both give the next one, and from the top speed both are capped.
    'sense [> → >=] 0': The sense is +1 or -1.

assembly/systems/zbms/unit.ts:
  superviseSpeed:
    'odometer.accelerationMmS2 [> → >=] 0': No acceleration gains nothing.
