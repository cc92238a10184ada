// Packet 80: the parts of an authority that are run in OS, SH or LS (SUBSET-026 3.12.4, 5.7, 5.9, 5.19).
import { Mode } from '../../../generated/frames';
import { TABLE_HEAD_BYTES, Table } from '../../../io/memory';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { restrictions } from '../../../supervision/restrictions';
import { scratchLimit } from '../../../supervision/speed-limit';
import { modes } from '../../../unit/mode-machine';
import { withMargins } from '../curves/margins';
import {
  NATIONAL_SPEED, bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readDistanceOrFarMm, readScale,
  speedOfCode,
} from '../language/incoming';
import { national } from '../train/national-values';
import { authority } from './authority';
import { EtcsSource } from './sources';

const CAPACITY = 8;

@unmanaged
class ModeArea {
  /** From here on the driver can acknowledge the mode. */
  offerMm: i64;
  fromMm: i64;
  toMm: i64;
  mode: Mode;
  speedMmS: i32;
}

const areas = Table.over<ModeArea>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<ModeArea>(), 8), CAPACITY);

function nationalSpeedMmS(mode: Mode): i32 {
  return mode == Mode.OS ? national.onSightMmS : mode == Mode.SH ? national.shuntingMmS : national.limitedMmS;
}

@unmanaged
class ModeProfile {
  /** The mode for which the restrictions were placed; NP when they are out of date. */
  private placedFor: Mode;

  forgetFrom(locationMm: i64): void {
    while (areas.count > 0 && areas.last.fromMm >= locationMm) areas.count--;
    if (areas.count > 0) areas.last.toMm = min(areas.last.toMm, locationMm);
    restrictions.removeFrom(EtcsSource.ModeArea);
    this.placedFor = Mode.NP;
  }

  /** Packet 80. */
  read(): void {
    readScale();
    let distanceMm: i64 = 0;
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      distanceMm += readDistanceMm();
      const code = readBelow(2, incoming.major == 2 ? 3 : 2);
      const mode = code == 0 ? Mode.OS : code == 1 ? Mode.SH : Mode.LS;
      const speedCode = bits.read(7);
      const speedMmS = speedCode == NATIONAL_SPEED ? nationalSpeedMmS(mode) : speedOfCode(speedCode);
      const lengthMm = readDistanceOrFarMm();
      const offerMm = readDistanceMm();
      // Q_MAMODE: the start of an area is always supervised as a danger point.
      if (incoming.major == 2) bits.skip(1);
      if (incoming.isApplying) this.add(mode, distanceMm, mode == Mode.SH ? FAR_MM : lengthMm, offerMm, speedMmS);
    }
  }

  private add(mode: Mode, distanceMm: i64, lengthMm: i64, offerMm: i32, speedMmS: i32): void {
    if (areas.isFull) {
      authority.shortenTo(origin.minMm + distanceMm);
      return;
    }
    const area = areas.append();
    area.mode = mode;
    area.speedMmS = speedMmS;
    area.fromMm = origin.minMm + distanceMm;
    area.toMm = lengthMm == FAR_MM ? FAR_MM : origin.maxMm + distanceMm + lengthMm;
    area.offerMm = area.fromMm - offerMm;
  }

  /** Until its mode is acknowledged, the start of an area is an end of authority without release speed. */
  placeRestrictions(): void {
    while (areas.count > 0 && areas.at(0).toMm <= position.frontMinMm) areas.remove(0);
    if (this.placedFor == modes.current) return;
    this.placedFor = modes.current;
    restrictions.removeFrom(EtcsSource.ModeArea);
    for (let index = 0; index < areas.count; index++) {
      const area = areas.at(index);
      restrictions.add(EtcsSource.ModeArea, area.fromMm, area.toMm, withMargins(area.speedMmS), false);
      const isAhead = area.mode != modes.current && area.fromMm > position.frontMaxMm;
      if (isAhead) restrictions.addStop(EtcsSource.ModeArea, area.fromMm, 0, scratchLimit.set(0, 0, 0, 0));
    }
  }

  /** The furthest area that the safe front is in, or that the train has already taken the mode of. */
  get current(): ModeArea | null {
    for (let index = areas.count - 1; index >= 0; index--) {
      const area = areas.at(index);
      const startMm = area.mode == modes.current ? area.offerMm : area.fromMm;
      if (position.frontMaxMm >= startMm && position.frontMinMm < area.toMm) return area;
    }
    return null;
  }

  /** The area just ahead, if the train is slow enough to take its mode now. */
  get offer(): ModeArea | null {
    for (let index = 0; index < areas.count; index++) {
      const area = areas.at(index);
      if (area.fromMm <= position.frontMaxMm) continue;
      const isDue = area.mode != modes.current && position.frontMm >= area.offerMm;
      return isDue && odometer.speedMmS <= area.speedMmS ? area : null;
    }
    return null;
  }
}

export const modeProfile = changetype<ModeProfile>(memory.data(offsetof<ModeProfile>()));
