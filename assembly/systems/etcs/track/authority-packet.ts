// The content of a movement authority, and packets 12 and 15 that carry it (SUBSET-026 3.8.3).
import { TABLE_HEAD_BYTES, Table, zero } from '../../../io/memory';
import { FAR_MM } from '../../../supervision/kinematics';
import {
  NATIONAL_SPEED, NEVER_MS, bits, incoming, origin, readDistanceMm, readSpeedMmS, readTimeoutMs, speedOfCode,
} from '../language/incoming';
import { national } from '../train/national-values';
import { SECTION_CAPACITY, offeredEnds } from './sections';

/** In place of a release speed. */
export const CALCULATED = -1;
const CALCULATE_CODE = 126;

@unmanaged
export class SectionTimer {
  entryMm: i64;
  stopMm: i64;
  expiresMs: i64;
}

export const SECTION_TABLE_BYTES = TABLE_HEAD_BYTES + SECTION_CAPACITY * <i32>offsetof<SectionTimer>();

function readReleaseMmS(): i32 {
  const code = bits.read(7);
  if (code == CALCULATE_CODE) return CALCULATED;
  return code == NATIONAL_SPEED ? national.releaseMmS : speedOfCode(code);
}

@unmanaged
export class Terms {
  endMm: i64;
  /** When `endMmS` falls to zero. */
  endSpeedExpiresMs: i64;
  /** `FAR_MM` without that timer. */
  endTimerStartMm: i64;
  endTimeoutMs: i64;
  /** `FAR_MM` without an overlap. */
  overlapTimerStartMm: i64;
  overlapTimeoutMs: i64;
  /** Above zero, the end is a limit of authority. */
  endMmS: i32;
  /** Both count from the end. */
  dangerPointMm: i32;
  overlapMm: i32;
  dangerPointReleaseMmS: i32;
  overlapReleaseMmS: i32;

  get hasOverlap(): bool {
    return this.overlapTimerStartMm != FAR_MM;
  }

  /** How far the supervised location lies beyond the end (3.8.4.5). */
  get supervisedBeyondMm(): i32 {
    return this.hasOverlap ? this.overlapMm : this.dangerPointMm;
  }

  get releaseMmS(): i32 {
    return this.hasOverlap ? this.overlapReleaseMmS : this.dangerPointReleaseMmS;
  }

  /** A bare end of authority. */
  endAt(locationMm: i64, releaseMmS: i32): void {
    zero<Terms>(this);
    this.endMm = locationMm;
    this.endSpeedExpiresMs = NEVER_MS;
    this.endTimerStartMm = this.overlapTimerStartMm = FAR_MM;
    this.dangerPointReleaseMmS = releaseMmS;
  }

  /** From V_EMA on. */
  read(timers: Table<SectionTimer>): void {
    this.endAt(origin.minMm, 0);
    timers.clear();
    offeredEnds.clear();
    this.endMmS = readSpeedMmS();
    this.endSpeedExpiresMs = incoming.sentMs + readTimeoutMs();
    for (let left = bits.read(5); left >= 0; left--) this.readSection(timers);
    if (bits.readFlag()) {
      this.endTimeoutMs = readTimeoutMs();
      this.endTimerStartMm = this.endMm - readDistanceMm();
    }
    if (bits.readFlag()) {
      this.dangerPointMm = readDistanceMm();
      this.dangerPointReleaseMmS = readReleaseMmS();
    }
    if (!bits.readFlag()) return;
    this.overlapTimerStartMm = this.endMm - readDistanceMm();
    this.overlapTimeoutMs = readTimeoutMs();
    this.overlapMm = readDistanceMm();
    this.overlapReleaseMmS = readReleaseMmS();
  }

  private readSection(timers: Table<SectionTimer>): void {
    const entryMm = this.endMm;
    this.endMm += readDistanceMm();
    offeredEnds.append().atMm = this.endMm;
    if (!bits.readFlag()) return;
    const timer = timers.append();
    timer.entryMm = entryMm;
    timer.expiresMs = incoming.sentMs + readTimeoutMs();
    timer.stopMm = entryMm + readDistanceMm();
  }
}
