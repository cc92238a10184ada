// A site is one border with a train before it: on a small line of the system, or on a planner's own line.
import { InputError } from '../../../base/errors.js';
import { roundTo } from '../../../base/units.js';
import type { SystemName } from '../../../railway/additions.js';
import { signOf, type Direction } from '../../../railway/fields.js';
import { flatLine } from '../../../railway/flat-line.js';
import type { Line } from '../../../railway/line.js';
import { pathOver, sectionOn, sectionsNamed, type Path } from '../../../railway/path.js';
import type { Scenario, ScenarioInput } from '../../../railway/scenario.js';
import { antennaToFrontM, type Vehicle } from '../../../railway/vehicle.js';
import { Simulation } from '../../../simulator/simulation.js';
import type { Landmark } from '../../../simulator/system.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { systemFor, systemNamed } from '../../../systems/index.js';
import { scenarioSchema } from '../../../systems/schemas.js';
import type { Border } from '../../../systems/shared/search/borders.js';
import { cabFacing, type Situation } from '../../../systems/shared/search/operations.js';
import type { SmallLine } from '../../../systems/shared/search/small-lines.js';
import { NodeTarget } from '../../../targets/node.js';

/** In the order in which a train comes to them. */
export const PLACES = ['before', 'antenna', 'astride', 'beyond'] as const;
export type Place = (typeof PLACES)[number];

/** Before and beyond, the train is this far from the border, and so clear of the group or magnets that mark it. */
const CLEAR_M = 30;
const MARK_WITHIN_M = 20;
/** A planner's train starts before the last group within this distance, so that it arrives under full supervision. */
const RUN_UP_M = { least: 60, most: 1100 };
/** Room for the longest group, and for the train to be under way when it gets there. */
const BEFORE_GROUP_M = 35;
const LONGEST_CASE_S = 1800;

export interface Site extends SmallLine {
  landmarks: readonly Landmark[];
  /** The front at each place, as a distance along the route of either direction. */
  frontsM: Record<Direction, Record<Place, number>>;
  situation: Situation;
}

export interface OwnLine { line: Line; vehicle: Vehicle }

function landmarksOf(scenario: Scenario): readonly Landmark[] {
  const system = systemFor(scenario);
  return new Simulation(scenario, system, new NodeTarget(system.product)).system.landmarks;
}

/** Between the first two balises of the border's group, or over its magnets. Without either, the border itself. */
function markM({ atM: borderM }: Border, landmarks: readonly Landmark[]): number {
  const marks = landmarks.filter(({ kind }) => kind === 'balise-group' || kind === 'magnet')
    .map(({ kind, atM }) => (kind === 'magnet' ? atM : atM + BALISE_SPACING_M / 2))
    .filter((atM) => Math.abs(atM - borderM) <= MARK_WITHIN_M);
  return marks.sort((a, b) => Math.abs(a - borderM) - Math.abs(b - borderM))[0] ?? borderM;
}

function siteOf(system: SystemName, small: SmallLine): Site {
  const { border, scenario: sketch } = small;
  const scenario: ScenarioInput = { system, ...sketch, max_time_s: LONGEST_CASE_S, expect: { safe: true } };
  const parsed = scenarioSchema.parse(scenario);
  const { vehicle, line } = parsed;
  const landmarks = landmarksOf(parsed);
  const fronts = (direction: Direction): Record<Place, number> => {
    const borderM = signOf(direction) * border.atM;
    return {
      before: borderM - CLEAR_M,
      antenna: signOf(direction) * markM(border, landmarks) + antennaToFrontM(vehicle, cabFacing(direction)),
      astride: borderM + vehicle.length_m / 2,
      beyond: borderM + vehicle.length_m + CLEAR_M,
    };
  };
  const signal = line.signals.find((other) => other.name === border.signal);
  const situation: Situation = {
    direction: border.direction,
    kind: border.kind,
    signal: signal && { name: signal.name, aspect: signal.aspect },
    hasGroups: landmarks.some(({ kind }) => kind === 'balise-group'),
    hasRack: vehicle.rack !== undefined,
    hasRadio: vehicle.radio !== undefined,
  };
  return { ...small, scenario, landmarks, frontsM: { up: fronts('up'), down: fronts('down') }, situation };
}

/** Undefined where the line has no room for the train before the border. */
function startM(path: Path, vehicle: Vehicle, { atM, direction }: Border, groupsM: number[]): number | undefined {
  const sign = signOf(direction);
  const latestM = sign * atM - CLEAR_M - RUN_UP_M.least;
  const earliestM = (sign === 1 ? path.fromM : -path.toM) + vehicle.length_m;
  if (latestM < earliestM || atM <= path.fromM || atM >= path.toM) return undefined;
  const beforeGroupsM = groupsM.map((groupM) => sign * groupM - BEFORE_GROUP_M)
    .filter((frontM) => frontM <= latestM && frontM >= Math.max(earliestM, latestM - RUN_UP_M.most));
  return roundTo(sign * (beforeGroupsM.length > 0 ? Math.max(...beforeGroupsM) : latestM), 1);
}

/** A signal is tried as the file has it, and at stop. */
function versionsOf(line: Line, { signal: name }: Border): [remark: string, line: Line][] {
  if (!line.signals.some((signal) => signal.name === name && signal.aspect !== 'stop')) return [['', line]];
  const signals = line.signals.map((one) => (one.name === name ? { ...one, aspect: 'stop' as const } : one));
  return [['', line], [', at stop', { ...line, signals }]];
}

export const describeBorder = ({ kind, route, signal = route?.[0], atM, direction }: Border): string =>
  `${kind}${signal === undefined ? '' : ` ${signal}`} at ${atM} m, going ${direction}`;

export interface Sites {
  sites: Site[];
  /** Too close to an end of the line for a train to come up to them. */
  leftOut: Border[];
}

function ownSites(system: SystemName, own: OwnLine): Sites {
  const { line, vehicle } = own;
  const result: Sites = { sites: [], leftOut: [] };
  const known = { up: new Map<Path, number[]>(), down: new Map<Path, number[]>() };
  const groupsM = (path: Path, direction: Direction): number[] => {
    const parsed = (): Scenario => scenarioSchema.parse({ system, vehicle, line, start: { direction } });
    const found = known[direction].get(path) ?? landmarksOf({ ...parsed(), line: flatLine(path) })
      .filter(({ kind }) => kind === 'balise-group').map(({ atM }) => atM);
    known[direction].set(path, found);
    return found;
  };
  for (const border of systemNamed(system).search.bordersOf(line).sort((a, b) => a.atM - b.atM)) {
    const { direction, route } = border;
    const path = pathOver(line, route?.flatMap((name) => sectionsNamed(line, name) ?? []) ?? []);
    const atM = startM(path, vehicle, border, groupsM(path, direction));
    if (atM === undefined) result.leftOut.push(border);
    const start = { at_m: atM, direction, ...(route && { track: sectionOn(path, atM ?? 0).track.name }) };
    for (const [remark, version] of atM === undefined ? [] : versionsOf(line, border)) {
      const scenario = { vehicle, line: version, start, ...(route && { route }) };
      result.sites.push(siteOf(system, { name: describeBorder(border) + remark, border, scenario }));
    }
  }
  if (result.sites.length === 0) {
    throw new InputError(`${line.name}: has no border with room for the train before it, so nothing to search`);
  }
  return result;
}

export function sitesOf(system: SystemName, own?: OwnLine): Sites {
  if (own) return ownSites(system, own);
  return { sites: systemNamed(system).search.smallLines.map((small) => siteOf(system, small)), leftOut: [] };
}
