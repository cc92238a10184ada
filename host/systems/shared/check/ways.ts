// The ways through a network that the check drives over. Together they take in every route.
import { flatLine } from '../../../railway/flat-line.js';
import type { Line, Signal } from '../../../railway/line.js';
import type { Section } from '../../../railway/network.js';
import { mainPath, sectionOn, type Path } from '../../../railway/path.js';
import { routesOf, type Route, type RouteSignal, type Span } from '../../../railway/route.js';
import { coveringPaths, signalRoutes, type SignalRoute } from '../../../railway/signal-routes.js';
import type { Landmark } from '../../../simulator/system.js';
import type { PlacedLandmark } from '../line-check.js';

export interface Way {
  path: Path;
  /** The path as a line of one track. */
  line: Line;
  /** All points lie straight. */
  isMain: boolean;
  /** The sections that the main way does not have, by position. */
  detours: readonly Section[];
  /** The directions that trains run in: those that have signals, and upwards on a line with none. */
  used: readonly Route[];
  /** Those that are tried on this way. */
  signals: readonly { route: Route; signal: RouteSignal }[];
}

/** The one at its end, and the one at its start if the points that it leads over lie within that one's overlap. */
function signalsOf({ direction, from, to, sections }: SignalRoute): Signal[] {
  const first = sections.at(direction === 'up' ? 0 : -1) as Section;
  const dangerM = from?.danger_point_m ?? from?.at_m ?? NaN;
  const reachesPoints = direction === 'up' ? dangerM > first.toM : dangerM < first.fromM;
  return [...(to ? [to] : []), ...(from && reachesPoints ? [from] : [])];
}

export function waysOf(whole: Line): Way[] {
  const main = mainPath(whole);
  const straight = new Set(main.sections);
  const directions = new Set(whole.signals.length > 0 ? whole.signals.map(({ direction }) => direction) : ['up']);
  return coveringPaths(whole, signalRoutes(whole)).map(({ path, items }) => {
    const line = flatLine(path);
    const used = Object.values(routesOf(line)).filter(({ direction }) => directions.has(direction));
    const tried = new Set(items.flatMap(signalsOf));
    const own = new Set(items.flatMap(({ sections }) => sections));
    return {
      path, line, used,
      isMain: path === main,
      detours: path.sections.filter((section) => own.has(section) && !straight.has(section)),
      signals: used.flatMap((route) =>
        route.signals.filter(({ signal }) => tried.has(signal)).map((signal) => ({ route, signal }))),
    };
  });
}

/** Between these positions, the way has something that is not checked on the main one. */
export function differsWithin({ isMain, detours }: Way, { fromM, toM }: Span): boolean {
  return isMain || detours.some((section) => section.toM > fromM && section.fromM < toM);
}

/** From positions on the line to distances along a route, or back. */
export const turned = ({ sign }: Route, { fromM, toM }: Span): Span =>
  (sign === 1 ? { fromM, toM } : { fromM: -toM, toM: -fromM });

/** Those of all ways, each once and with its track. */
export function placeLandmarks(found: readonly { way: Way; landmarks: readonly Landmark[] }[]): PlacedLandmark[] {
  const placed = found.flatMap(({ way, landmarks }) => landmarks.map((landmark) => {
    const { atM, toM = atM } = landmark;
    return { ...landmark, track: sectionOn(way.path, (atM + toM) / 2).track.name };
  }));
  return [...new Map(placed.map((one) => [`${one.kind} ${one.atM} ${one.track}`, one])).values()];
}
