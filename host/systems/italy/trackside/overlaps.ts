// What the track beyond a signal allows: which release speed it gets, and whether its danger point needs a curve.
import type { Consist } from '../../../railway/consist.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { emergencyStopM } from '../../../simulator/trackside/stopping.js';
import type { ItalySystem } from '../model/configuration.js';

/** A further point lies this far before a signal whose overlap does not suit the normal release speed. */
export const CLOSE_POINT_M = 30;
/** How far past a signal's point a train may be before the unit calls the point lost. */
const LOST_POINT_M = 12;
/** The slowest approach to a signal, as a share of `creep_kmh`. At that speed itself, the brake comes at once. */
const CREEP_SHARE = 0.7;
/** The share of the room before a danger point that a driver plans to need at most. */
const ROOM_SHARE = 0.8;

export class Overlaps {
  constructor(private readonly route: Route, private readonly consist: Consist, private readonly system: ItalySystem) {}

  private get settings(): Consist['vehicle']['italy'] {
    return this.consist.vehicle.italy;
  }

  /** Is the overlap enough for a train at `kmh` that is braked only once the unit has missed the signal's point? */
  private stopsFrom(kmh: number, { atM, dangerPointM }: RouteSignal, share = 1): boolean {
    const { route, consist } = this;
    const brakeAtM = atM + LOST_POINT_M + antennaToFrontM(consist.vehicle, route.sign === 1 ? 'a' : 'b');
    return emergencyStopM(route, consist, brakeAtM, dangerPointM, kmh) - brakeAtM <= share * (dangerPointM - brakeAtM);
  }

  /** A trip from the most that the normal release speed tolerates ends before the danger point. */
  suitsRelease(signal: RouteSignal, kmh = this.settings.release_kmh): boolean {
    return this.stopsFrom(kmh + this.settings.emergency_tolerance_kmh, signal);
  }

  isReleaseReduced(signal: RouteSignal): boolean {
    const { kind, release } = signal.signal.italy ?? {};
    if (this.system === 'ssc') return false;
    if (kind === 'buffer-stop' || signal.signal.buffer_stop) return true;
    if (release) return release === 'reduced';
    return !this.suitsRelease(signal);
  }

  releaseKmh(signal: RouteSignal): number {
    return this.isReleaseReduced(signal) ? this.settings.reduced_release_kmh : this.settings.release_kmh;
  }

  /** Too short even for the release speed that the signal has, so the points tell of the danger point. */
  isShort(signal: RouteSignal): boolean {
    return !this.suitsRelease(signal, this.releaseKmh(signal));
  }

  /** Below the creeping speed only the signal's own point stops a train. */
  suitsCreeping(signal: RouteSignal): boolean {
    return this.stopsFrom(this.settings.creep_kmh, signal);
  }

  /** How fast a driver may run up to the point of a signal that the unit still takes to be at stop. */
  approachKmh(signal: RouteSignal): number {
    let kmh = this.releaseKmh(signal);
    if (!this.isShort(signal)) return kmh;
    const leastKmh = Math.min(kmh, this.settings.creep_kmh * CREEP_SHARE);
    while (kmh > leastKmh && !this.stopsFrom(kmh + 1, signal, ROOM_SHARE)) kmh -= 0.5;
    return Math.max(kmh, leastKmh);
  }
}
