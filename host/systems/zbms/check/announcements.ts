// Whether line data reach a train in time: gaps in the authority, and limits that are announced too late (ZBMS 8.2).
import type { Consist } from '../../../railway/consist.js';
import { aspectLimit, limitsFor, spansWithin, type Limit, type Route } from '../../../railway/route.js';
import { emergencyStopM } from '../../../simulator/trackside/stopping.js';
import { differsWithin, turned } from '../../shared/check/ways.js';
import { finding, metres, trainName, type Finding } from '../../shared/finding.js';
import { MAX_SPEED_KMH } from '../model/keys.js';
import type { LineData } from '../trackside/line-data.js';
import type { Passing, Plan } from '../trackside/plan.js';
import { ALL_CLEAR, type PlannedWay } from './aspects.js';
import { groupName } from './groups.js';
import { RememberingLeu } from './remembering-leu.js';

/** A group this close before a continuous section already gives line data. */
const LINKED_BEFORE_M = 30;

/** A group that may give an authority. Its `data` are what it says while all signals are clear, made when asked for. */
interface Source { passing: Passing; data(): LineData | undefined }

const isBasic = (plan: Plan, route: Route) => (passing: Passing): boolean => plan.typeOf(route, passing) === 'basic';

export function sourcesOf(plan: Plan, route: Route): Source[] {
  const leu = new RememberingLeu(plan, ALL_CLEAR.aspectOf);
  return plan.passings[route.direction].filter(isBasic(plan, route))
    .map((passing) => ({ passing, data: () => leu.groupTelegrams(passing.group)[route.direction] }));
}

export function checkAuthority({ plan, way }: PlannedWay, route: Route, sources: readonly Source[]): Finding[] {
  const trains = `trains running ${route.direction}`;
  if (plan.line.point_sections.length === 0 && !sources.some((source) => source.data())) {
    return [finding('unsafe', 'authority-gap', route.sign * route.startM,
      `No group gives an authority to ${trains} (ZBMS 8.2)`, 'Add groups of type basic')];
  }
  return sources.flatMap((source) => {
    const { passing } = source;
    const nextM = plan.nextPassing(route, passing, isBasic(plan, route))?.exitM ?? route.endM;
    const data = differsWithin(way, turned(route, { fromM: passing.entryM, toM: nextM })) ? source.data() : undefined;
    // With all signals clear, the only stop is a buffer stop.
    if (!data || data.stop || data.endM >= nextM) return [];
    return [finding('unsafe', 'authority-gap', route.sign * data.endM,
      `The authority from group ${groupName(passing.group)} ends before ${trains} get another (ZBMS 8.2)`,
      'Add a group of type basic well before here')];
  });
}

/** Where the last point section before `atM` ends, along the route. */
function continuousFromM({ line }: Plan, { sign }: Route, atM: number): number {
  return line.point_sections.map(({ from_m, to_m }) => Math.max(sign * from_m, sign * to_m))
    .reduce((latestM, endM) => (endM <= atM ? Math.max(latestM, endM) : latestM), -Infinity);
}

function lineSpeedKmh(route: Route, { vehicle, maxSpeedKmh }: Consist, beforeM: number): number {
  const [limit] = spansWithin(route.speedLimits, beforeM - 1, beforeM);
  const lineKmh = limit?.categoryKmh[vehicle.train_category - 1] ?? limit?.kmh ?? Infinity;
  return Math.min(lineKmh, maxSpeedKmh, MAX_SPEED_KMH);
}

/**
 * Only the first group of a continuous section can be too late: further on, the authority's own end slows the train.
 * A train comes to that group at line speed, or at its reduced speed where the line begins.
 */
export function checkAnnouncements(plan: Plan, route: Route, train: Consist, sources: readonly Source[]): Finding[] {
  const routeLimits = route.signals.flatMap((_, index) => aspectLimit(route, index, 'proceed') ?? []);
  const isSupervised = ({ fromM }: Limit): boolean =>
    fromM > route.startM && fromM < route.endM && plan.equipmentAt(route.sign * (fromM + 1)) === 'continuous';
  const firsts = new Map<number, { passing: Passing; endM: number } | undefined>();
  const firstAfter = (sectionM: number): ReturnType<typeof firsts.get> => {
    if (!firsts.has(sectionM)) {
      const first = sources.find((source) => source.passing.exitM > sectionM - LINKED_BEFORE_M && source.data());
      firsts.set(sectionM, first && { passing: first.passing, endM: first.data()?.endM ?? -Infinity });
    }
    return firsts.get(sectionM);
  };
  return [...limitsFor(route, train.vehicle), ...routeLimits].filter(isSupervised).flatMap((limit) => {
    const sectionM = continuousFromM(plan, route, limit.fromM);
    const first = firstAfter(sectionM);
    if (!first) return [];
    const { entryM, exitM } = first.passing;
    const isLineStart = sectionM === -Infinity;
    if (isLineStart && limit.fromM < entryM) return [];
    const lineKmh = lineSpeedKmh(route, train, Math.min(entryM, limit.fromM));
    const kmh = Math.min(lineKmh, isLineStart ? train.vehicle.zbms.reduced_kmh : Infinity);
    if (kmh <= limit.kmh || limit.fromM > first.endM) return [];
    const brakeM = Math.min(exitM, limit.fromM);
    const neededM = emergencyStopM(route, train, brakeM, limit.fromM, kmh, limit.kmh) - brakeM;
    // A slope that the brake cannot hold is a finding of its own.
    if (neededM === Infinity || exitM + neededM <= limit.fromM) return [];
    return [finding('unsafe', 'announced-too-late', route.sign * limit.fromM,
      `${trainName(train)} learns of the limit of ${limit.kmh} km/h at ${metres(route.sign * exitM)}, ` +
        `too late to brake from ${kmh} km/h`,
      `Begin continuous supervision, with a group, at least ${metres(Math.ceil(neededM))} before the limit`)];
  });
}
