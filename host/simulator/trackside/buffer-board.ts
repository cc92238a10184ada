// The stop board before a buffer stop. The emergency curve goes down to rest there, so that in the last metres it
// leaves no room even for a crawl.
import { kmhToMs, msToKmh } from '../../base/units.js';
import type { Consist } from '../../railway/consist.js';
import { assumedSpeedMs } from '../../railway/measuring.js';
import type { Route } from '../../railway/route.js';
import { STOPS_SHORT_M } from '../driver/habits.js';
import { emergencyStopM } from './stopping.js';

const CRAWL_KMH = 3;
const FURTHEST_M = 300;

/** `doubtM` is how far the unit's safe front may be ahead, and `leadS` how long before its emergency brake it acts. */
export function bufferBoard(
  route: Route, consist: Consist, bufferM: number, doubtM: number, leadS: number,
): { atM: number; kmh: number } {
  const assumedMs = assumedSpeedMs(consist.vehicle)(kmhToMs(CRAWL_KMH));
  const stopM = (frontM: number): number =>
    emergencyStopM(route, consist, frontM, bufferM, msToKmh(assumedMs)) + doubtM + assumedMs * leadS;
  let atM = bufferM;
  while (bufferM - atM < FURTHEST_M && stopM(atM - STOPS_SHORT_M.least) > bufferM) atM--;
  return { atM, kmh: CRAWL_KMH };
}
