// Finds the target whose braking curve is the lowest, in one sweep from the slowest target to the fastest: it follows
// the lowest curve so far backwards, and changes to a target that lies before it. Curves of one brake cross only before
// a slope that it cannot hold. A train that brakes for the target chosen there still arrives below the other curve.
import { brakingStartMm } from './braking-curve';
import { RESTRICTION_CAPACITY, Restriction } from './restrictions';
import { BrakeKind } from './train';

@unmanaged
class Candidate {
  locationMm: i64;
  speedMmS: i32;
  row: Restriction;
}

const CANDIDATE_BYTES = offsetof<Candidate>();
/** Sorted by speed. */
const FIRST = memory.data(RESTRICTION_CAPACITY * <i32>CANDIDATE_BYTES, 8);

let end = FIRST;

function at(address: usize): Candidate {
  return changetype<Candidate>(address);
}

export function addCandidate(row: Restriction, locationMm: i64, speedMmS: i32): void {
  assert(end < FIRST + <usize>RESTRICTION_CAPACITY * CANDIDATE_BYTES);
  let place = FIRST;
  for (let count = (end - FIRST) / CANDIDATE_BYTES; count > 0; ) {
    const half = count >> 1;
    const isAfter = at(place + half * CANDIDATE_BYTES).speedMmS <= speedMmS;
    if (isAfter) place += (half + 1) * CANDIDATE_BYTES;
    count = isAfter ? count - half - 1 : half;
  }
  if (place < end) memory.copy(place + CANDIDATE_BYTES, place, end - place);
  end += CANDIDATE_BYTES;
  at(place).locationMm = locationMm;
  at(place).speedMmS = speedMmS;
  at(place).row = row;
}

/** Of the candidates added since the last call; null if there are none. */
export function takeGoverning(kind: BrakeKind): Restriction | null {
  let governing: Restriction | null = null;
  let curveMm = i64.MAX_VALUE;
  let curveMmS = 0;
  for (let place = FIRST; place < end; place += CANDIDATE_BYTES) {
    const candidate = at(place);
    if (candidate.locationMm >= curveMm) continue;
    if (governing != null) curveMm = brakingStartMm(kind, curveMm, curveMmS, candidate.speedMmS);
    curveMmS = candidate.speedMmS;
    if (candidate.locationMm >= curveMm) continue;
    curveMm = candidate.locationMm;
    governing = candidate.row;
  }
  end = FIRST;
  return governing;
}
