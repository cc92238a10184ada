// The national values in the few bytes that outlast a loss of power (SUBSET-026 3.18.2.7). Whatever does not fit is
// kept on the safe side: of each correction factor's steps, the lowest.
import { EtcsKept, EtcsPersistentState } from '../../../generated/etcs';
import { FAR_MM } from '../../../supervision/kinematics';
import { NEVER_MS, NO_DISTANCE, speedOfCode } from '../language/incoming';
import { DECELERATION_STEP_UM_S2, NATIONAL_SPEEDS, national } from './national-values';

const NO_PERIOD = 255;

function distanceCode(distanceMm: i64): i32 {
  return distanceMm == FAR_MM ? NO_DISTANCE : min(<i32>distanceMm / national.unitMm, NO_DISTANCE - 1);
}

function distanceOfCodeMm(code: i32): i64 {
  return code == NO_DISTANCE ? FAR_MM : <i64>(code * national.unitMm);
}

function flag(bit: EtcsKept, isSet: bool): i32 {
  return isSet ? bit : 0;
}

export function keepNationalValues(state: EtcsPersistentState): void {
  const corrections = national.corrections;
  state.flags |= flag(EtcsKept.OwnValues, !national.isDefault) |
    flag(EtcsKept.MoreCountries, national.hasManyCountries) |
    flag(EtcsKept.ServiceToTargets, national.allowsServiceToTargets) |
    flag(EtcsKept.EarlyRelease, national.releasesEmergencyEarly) |
    flag(EtcsKept.DriverIdWhileRunning, national.allowsDriverIdWhileRunning) |
    flag(EtcsKept.DriverAdhesion, national.allowsDriverAdhesion);
  for (let index = 0; index < NATIONAL_SPEEDS; index++) {
    // Undoes the rounding down of `speedOfCode`.
    store<u8>(state.speedsAddress + <usize>index, ((load<i32>(national.speedAddress(index)) + 1) * 9) / 12_500);
  }
  state.unitDm = national.unitMm / 100;
  state.rollAway = distanceCode(national.rollAwayMm);
  state.staffResponsible = distanceCode(national.staffResponsibleMm);
  state.overrideDistance = distanceCode(national.overrideMm);
  state.postTrip = distanceCode(national.postTripMm);
  state.overrideS = national.overrideMs / 1000;
  state.contactS = national.contactMs == NEVER_MS ? NO_PERIOD : <i32>national.contactMs / 1000;
  state.contactReaction = national.contactReaction;
  state.accuracyM = national.locationAccuracyMm / 1000;
  state.slipperyPassenger = national.slipperyPassengerUmS2 / DECELERATION_STEP_UM_S2;
  state.slipperyFreight = national.slipperyFreightUmS2 / DECELERATION_STEP_UM_S2;
  state.adhesion = corrections.adhesionPermille / 50;
  state.kvPassenger = corrections.bySpeed(true).leastPermille / 20;
  state.kvFreight = corrections.bySpeed(false).leastPermille / 20;
  state.kr = corrections.byLength.leastPermille / 50;
  state.kt = corrections.timePermille / 50;
}

/** Call while the defaults are in force. */
export function restoreNationalValues(state: EtcsPersistentState): void {
  const flags = state.flags;
  if (!(flags & EtcsKept.OwnValues)) return;
  national.isDefault = false;
  national.addCountry(state.group >> 14);
  national.hasManyCountries = national.lacksCountries = (flags & EtcsKept.MoreCountries) != 0;
  national.allowsServiceToTargets = (flags & EtcsKept.ServiceToTargets) != 0;
  national.releasesEmergencyEarly = (flags & EtcsKept.EarlyRelease) != 0;
  national.allowsDriverIdWhileRunning = (flags & EtcsKept.DriverIdWhileRunning) != 0;
  national.allowsDriverAdhesion = (flags & EtcsKept.DriverAdhesion) != 0;
  for (let index = 0; index < NATIONAL_SPEEDS; index++) {
    store<i32>(national.speedAddress(index), speedOfCode(state.speeds(index)));
  }
  national.unitMm = state.unitDm * 100;
  national.rollAwayMm = distanceOfCodeMm(state.rollAway);
  national.staffResponsibleMm = distanceOfCodeMm(state.staffResponsible);
  national.overrideMm = state.overrideDistance * national.unitMm;
  national.postTripMm = state.postTrip * national.unitMm;
  national.overrideMs = state.overrideS * 1000;
  national.contactMs = state.contactS == NO_PERIOD ? NEVER_MS : <i64>(state.contactS * 1000);
  national.contactReaction = state.contactReaction;
  national.locationAccuracyMm = state.accuracyM * 1000;
  national.slipperyPassengerUmS2 = state.slipperyPassenger * DECELERATION_STEP_UM_S2;
  national.slipperyFreightUmS2 = state.slipperyFreight * DECELERATION_STEP_UM_S2;
  national.corrections.set(state.kvFreight * 20, state.kr * 50, state.kt * 50);
  national.corrections.bySpeed(true).setConstant(state.kvPassenger * 20);
  national.corrections.adhesionPermille = state.adhesion * 50;
}
