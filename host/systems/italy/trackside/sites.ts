// Where the information points of one direction lie, on every track of a line.
import { InputError } from '../../../base/errors.js';
import type { Consist } from '../../../railway/consist.js';
import { pathOf } from '../../../railway/flat-line.js';
import type { Line, Signal } from '../../../railway/line.js';
import { mainPath } from '../../../railway/path.js';
import { routesOf, type Route, type Span } from '../../../railway/route.js';
import { layOverNetwork, sitesOn } from '../../../simulator/trackside/network-sites.js';
import { siteEndingAt, type Site, type Sites } from '../../../simulator/trackside/sites.js';
import type { ItalySystem } from '../model/configuration.js';
import { CLOSE_POINT_M, Overlaps } from './overlaps.js';

const BALISES = 2;
/** Points this far before each signal tell a train that it has cleared, or has gone to stop. */
const APPROACH_POINTS_M = [80, 250];
/** A point that is wanted this close to another shares it. */
export const SHARING_M = 25;

interface Wanted extends Site { signal?: Signal; endsBanking?: boolean }

/** `number` counts the points of all tracks in the order of running. */
interface PointSite extends Wanted { number: number; endsLine?: boolean }

export function along({ sign }: Route, { from_m, to_m }: { from_m: number; to_m: number }): Span {
  return sign === 1 ? { fromM: from_m, toM: to_m } : { fromM: -to_m, toM: -from_m };
}

function place(line: Line, route: Route, overlaps: Overlaps, system: ItalySystem, sites: Sites<Wanted>): void {
  const coded = system === 'scmt' ? line.italy.coded.map((section) => along(route, section)) : [];
  const unequipped = line.italy.unequipped.map((section) => along(route, section));
  const siteAt = (alongM: number): Wanted => siteEndingAt(route.sign * alongM, route.sign, BALISES);
  const isEquipped = (alongM: number): boolean => alongM >= route.startM && alongM <= route.endM &&
    !unequipped.some(({ fromM, toM }) => fromM < alongM && alongM < toM);
  const want = (alongM: number): Wanted | undefined =>
    isEquipped(alongM) ? sites.claim(siteAt(alongM), SHARING_M) : undefined;
  const signals = route.signals.filter(({ atM }) => isEquipped(atM));
  for (const { signal, atM } of signals) {
    const site = sites.claim(siteAt(atM));
    site.signal ??= signal;
    if (site.signal !== signal) {
      throw new InputError(`signals "${site.signal.name}" and "${signal.name}" are too close to have a point each`);
    }
  }
  for (const { at_m, direction } of line.italy.banking_ends) {
    if (direction === route.direction) Object.assign(want(route.sign * at_m) ?? {}, { endsBanking: true });
  }
  for (const { fromM, toM } of [...coded, ...unequipped]) [fromM, toM].forEach(want);
  for (const signal of signals) if (!overlaps.suitsRelease(signal)) want(signal.atM - CLOSE_POINT_M);
  for (const { atM } of signals) APPROACH_POINTS_M.forEach((beforeM) => want(atM - beforeM));
  sites.fill(pathOf(line), line.italy.point_spacing_m, (atM) => ({ atM, count: BALISES }));
}

/** Those of one route, in the order of running. None lies on unequipped track, and the last before it is marked. */
export function pointSites(line: Line, consist: Consist, route: Route, system: ItalySystem): PointSite[] {
  const { sign, direction } = route;
  const path = pathOf(line);
  const unequipped = line.italy.unequipped.map((section) => along(route, section));
  const kept = layOverNetwork<Wanted>(mainPath(path.line), (flat, sites) => {
    const own = routesOf(flat)[direction];
    place(flat, own, new Overlaps(own, consist, system), system, sites);
  }).filter(({ atM, signal }) =>
    signal !== undefined || !unequipped.some(({ fromM, toM }) => fromM + 1 < sign * atM && sign * atM < toM - 5));
  const sites = sitesOn(path, (sign === 1 ? kept : kept.reverse()).map((site, number) => ({ ...site, number })));
  for (const { fromM } of unequipped) {
    Object.assign(sites.findLast(({ atM }) => sign * atM <= fromM + 1) ?? {}, { endsLine: true });
  }
  return sites;
}
