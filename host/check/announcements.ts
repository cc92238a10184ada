// Whether the line data reach a train in time: gaps in the authority, and limits that are announced too late (ZBMS 8.2).
import type { Consist } from '../model/consist.js';
import { aspectLimit, firstIndex, limitsFor, spansWithin, type Limit, type Route } from '../model/route.js';
import { Leu } from '../systems/zbms/leu.js';
import type { LineData } from '../systems/zbms/line-data.js';
import type { Passing, Plan } from '../systems/zbms/plan.js';
import { MAX_SPEED_KMH } from '../systems/zbms/schema.js';
import { emergencyStopM } from '../trackside/stopping.js';
import { ALL_CLEAR } from './aspects.js';
import { finding, metres, trainName, type Finding } from './finding.js';
import { groupName } from './groups.js';

/** A group that gives an authority, with what it says while all signals are clear. */
export interface Source { passing: Passing; data: LineData }

export function sourcesOf(plan: Plan, route: Route): Source[] {
  const leu = new Leu(plan, ALL_CLEAR.aspectOf);
  return plan.passings[route.direction].filter((passing) => plan.typeOf(route, passing) === 'basic').flatMap((passing) => {
    const data = leu.groupTelegrams(passing.group)[route.direction];
    return data ? [{ passing, data }] : [];
  });
}

export function checkAuthority(plan: Plan, route: Route, sources: readonly Source[]): Finding[] {
  if (sources.length === 0 && plan.line.point_sections.length === 0) {
    return [finding('unsafe', 'authority-gap', route.sign * route.startM, `No group gives an authority to trains running ${route.direction} (ZBMS 8.2)`, 'Add groups of type basic')];
  }
  return sources.flatMap(({ passing, data }) => {
    const next = plan.nextPassing(route, passing, (other) => plan.typeOf(route, other) === 'basic');
    if (data.endM >= (next?.exitM ?? route.endM)) return [];
    return [finding('unsafe', 'authority-gap', route.sign * data.endM,
      `The authority from group ${groupName(passing.group)} ends before trains running ${route.direction} get another (ZBMS 8.2)`, 'Add a group of type basic well before here')];
  });
}

/** A train comes into continuous supervision at line speed, or at its reduced speed where the line begins. */
function speedAtKmh(plan: Plan, route: Route, train: Consist, { passing }: Source, isFirst: boolean): number {
  const startsHere = isFirst && plan.equipmentAt(route.sign * (passing.entryM - 30)) === 'continuous';
  const [limit] = spansWithin(route.speedLimits, passing.entryM - 1, passing.entryM);
  const lineKmh = limit?.categoryKmh[train.vehicle.train_category - 1] ?? limit?.kmh ?? Infinity;
  return Math.min(lineKmh, train.maxSpeedKmh, startsHere ? train.vehicle.zbms.reduced_kmh : MAX_SPEED_KMH);
}

export function checkAnnouncements(plan: Plan, route: Route, train: Consist, sources: readonly Source[]): Finding[] {
  const routeLimits = route.signals.flatMap((_, index) => aspectLimit(route, index, 'proceed') ?? []);
  const isSupervised = ({ fromM }: Limit): boolean =>
    fromM > route.startM && fromM < route.endM && plan.equipmentAt(route.sign * (fromM + 1)) === 'continuous';
  return [...limitsFor(route, train.vehicle), ...routeLimits].filter(isSupervised).flatMap((limit) => {
    // The earliest of the groups in a row that all tell of this limit; or else the first after its start.
    let index = firstIndex(sources, ({ passing }) => passing.originM > limit.fromM);
    const tells = (source: Source | undefined): boolean => source !== undefined && source.data.endM > limit.fromM;
    while (tells(sources[index - 1])) index--;
    const source = sources[index];
    if (!source || source.passing.originM > limit.toM) return [];
    // Further on in a continuous section, the authority's own end slows the train down.
    if (index > 0 && (sources[index - 1] as Source).data.endM > source.passing.exitM) return [];
    const kmh = speedAtKmh(plan, route, train, source, index === 0);
    if (kmh <= limit.kmh) return [];
    const { exitM } = source.passing;
    const neededM = emergencyStopM(route, train, exitM, limit.fromM, kmh, limit.kmh) - exitM;
    // A slope that the brake cannot hold is a finding of its own.
    if (neededM === Infinity || exitM + neededM <= limit.fromM) return [];
    return [finding('unsafe', 'announced-too-late', route.sign * limit.fromM,
      `${trainName(train)} learns of the limit of ${limit.kmh} km/h at ${metres(route.sign * exitM)}, too late to brake from ${kmh} km/h`,
      `Put a group with line data at least ${metres(Math.ceil(neededM))} before the limit`)];
  });
}
