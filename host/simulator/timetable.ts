// The stops that a scenario names: where the driver must stop next, and when he may go on.
import { roundTo } from '../base/units.js';
import { DEFAULT_DWELL_S, stationOf, type StopEntry } from '../railway/journey-keys.js';
import type { Path } from '../railway/path.js';
import { platformsOn } from '../railway/platforms.js';
import type { Platform } from '../railway/stations.js';
import type { Train } from './train.js';

/** A front this far beyond the platform still counts as at it. Further on, the stop is missed. */
const OVERSHOOT_M = 20;

/** A stop that was made. The names are those of `zbms run --json`. */
export interface Call {
  station: string;
  track: string;
  position_m: number;
  arrival_s: number;
  /** When the train moved again, if it did. */
  departure_s?: number;
}

export class Timetable {
  readonly calls: Call[] = [];
  /** The stations that the train ran through although it should have stopped. */
  readonly missed: string[] = [];
  /** The end of the next platform, along the route. -Infinity during a stop, and none if no stop lies ahead. */
  stopM: number | undefined;
  private next = 0;
  private standing: { untilS: number; facing: number } | undefined;
  private approach: { path: Path; facing: number; platform: Platform | undefined } | undefined;

  constructor(private readonly stops: readonly StopEntry[]) {}

  /** It will end by itself. */
  get isDwelling(): boolean {
    return this.standing !== undefined && this.standing.untilS < Infinity;
  }

  get isAtLastStop(): boolean {
    return this.standing?.untilS === Infinity;
  }

  private advance(): void {
    this.next++;
    this.approach = this.standing = this.stopM = undefined;
  }

  /** A station behind the train, or on another branch, waits for a change of ends or of the route. */
  private platformAhead(stop: StopEntry, path: Path, { facing, alongM }: Train): Platform | undefined {
    if (this.approach?.path !== path || this.approach.facing !== facing) {
      const platform = platformsOn(path).find(({ station, fromM, toM }) =>
        station.name === stationOf(stop) && Math.max(facing * fromM, facing * toM) + OVERSHOOT_M >= alongM);
      this.approach = { path, facing, platform };
    }
    return this.approach.platform;
  }

  private arrive(stop: StopEntry, { station, name }: Platform, { frontM, facing }: Train, timeS: number): void {
    const isLast = this.next === this.stops.length - 1;
    const dwellS = (typeof stop === 'string' ? undefined : stop.dwell_s) ?? (isLast ? Infinity : DEFAULT_DWELL_S);
    this.calls.push({
      station: station.name, track: name, position_m: roundTo(frontM, 3), arrival_s: roundTo(timeS, 3),
    });
    this.standing = { untilS: timeS + dwellS, facing };
    this.stopM = -Infinity;
  }

  update(path: Path, train: Train, timeS: number): void {
    const { standing, calls } = this;
    const call = calls.at(-1);
    const isMoving = train.velocityMs !== 0;
    if (call && isMoving) call.departure_s ??= roundTo(timeS, 3);
    if (standing && timeS < standing.untilS && !(this.isAtLastStop && standing.facing !== train.facing)) return;
    if (standing) this.advance();
    const stop = this.stops[this.next];
    const platform = stop === undefined ? undefined : this.platformAhead(stop, path, train);
    this.stopM = platform && (train.facing === 1 ? platform.toM : -platform.fromM);
    if (stop === undefined || !platform) return;
    const beyondM = train.alongM - (this.stopM as number);
    if (beyondM > OVERSHOOT_M) {
      this.missed.push(stationOf(stop));
      this.advance();
    } else if (!isMoving && -beyondM <= platform.toM - platform.fromM + OVERSHOOT_M) {
      this.arrive(stop, platform, train, timeS);
    }
  }
}
