// Where the balise groups of a ZBMS line lie: those that the line file lists, or else those placed here.
import type { Consist } from '../../../railway/consist.js';
import { signOf, type Direction } from '../../../railway/fields.js';
import { pathOf } from '../../../railway/flat-line.js';
import type { Line, Signal } from '../../../railway/line.js';
import type { Points } from '../../../railway/network.js';
import { mainPath, networkOf, pointsOn, runsOver } from '../../../railway/path.js';
import { firstIndex, routesOf, spansWithin, type Route, type Span } from '../../../railway/route.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { layOverNetwork } from '../../../simulator/trackside/network-sites.js';
import { Sites, lastBaliseM, siteEndingAt, type Site } from '../../../simulator/trackside/sites.js';
import { reachM } from '../../../simulator/trackside/stopping.js';
import { MAX_SPEED_KMH, warningM, type BaliseGroupEntry } from '../model/keys.js';

/** A listed group belongs to a signal if it lies this close to it. */
export const SIGNAL_RANGE_M = 15;
/** The last group before a signal makes the confidence interval small where it matters. */
const APPROACH_GROUP_M = 100;
/** Where the overlap is shorter than this, a further group lies this far before the signal. */
export const CLOSE_GROUP_M = 30;
export const RACK_GROUP_M = 10;
export const RESTRICTION_WARNING_M = 300;
const MOST_REACH_M = 12_000;
/** More profile entries than this need a second balise for each direction. */
const ENTRIES_IN_ONE_BALISE = 14;
export const GROUP_IDS = 16_382;

export type Equipment = 'continuous' | Line['point_sections'][number]['by'];

export interface Group extends Site {
  id: number;
  /** Placed only to keep the spacing, before a signal or beyond points, so it may carry less than type 1. */
  isSpare: boolean;
  /** It lies just beyond facing points for trains in this direction, and tells them which way they have gone. */
  repositions?: Direction;
  signals: Signal[];
  entry: BaliseGroupEntry | undefined;
}

export function equipmentAt({ point_sections: sections }: Line, positionM: number): Equipment {
  const section = sections[firstIndex(sections, ({ from_m }) => from_m > positionM) - 1];
  return section && positionM < section.to_m ? section.by : 'continuous';
}

/** Where an authority must end so that the train is free to run at line speed up to `untilM`. */
export function horizonM(route: Route, consist: Consist, fromM: number, untilM: number): number {
  const limits = spansWithin(route.speedLimits, fromM - consist.lengthM, untilM + 1);
  const lineKmh = limits.length > 0
    ? Math.max(...limits.flatMap(({ kmh, categoryKmh }) => [kmh, ...categoryKmh]))
    : Infinity;
  const kmh = Math.min(lineKmh, consist.maxSpeedKmh, MAX_SPEED_KMH);
  const leadS = consist.vehicle.zbms.lead_s.permitted + 2;
  return Math.ceil(untilM) + reachM(route, consist, untilM, kmh, leadS, MOST_REACH_M);
}

const placed = (site: Site, isSpare = false): Group =>
  Object.assign({}, site, { id: 0, isSpare, signals: [], entry: undefined });

function serve(group: Group, signal: Signal): void {
  if (!group.signals.includes(signal)) group.signals.push(signal);
}

/** Magnets have no such order, so this signal gets a group in any section. */
const stopsShunting = (signal: Signal): boolean =>
  signal.stop_if_shunting || signal.stop_if_shunting_at_proceed === true;

/** Adds what one path needs to the groups that lie on it already. */
class Planner {
  private readonly routes: Record<Direction, Route>;
  private readonly points: readonly Points[];

  /** `counts` are the balises that a group needs at each place, as far as earlier paths have asked. */
  constructor(
    private readonly line: Line, private readonly consist: Consist, private readonly sites: Sites<Group>,
    private readonly counts: Map<number, number>,
  ) {
    this.routes = routesOf(line);
    this.points = networkOf(pathOf(line).line).points;
  }

  private needsRoom(route: Route, positionM: number): boolean {
    const atM = route.sign * positionM;
    const endM = horizonM(route, this.consist, atM, atM + this.line.linking.spacing_m * 2);
    const range = [atM - this.consist.lengthM, endM] as const;
    const temporary = route.temporaryLimits.filter(({ fromM, toM }) => toM > range[0] && fromM < range[1]);
    // Another route may take any of the points by their slow leg.
    const [low = 0, high = 0] = range.map((alongM) => firstIndex(this.points, (one) => one.atM > route.sign * alongM));
    const speeds = spansWithin(route.speedLimits, ...range).length + 2 * Math.abs(high - low);
    return spansWithin(route.slopes, ...range).length + 2 * speeds +
      3 * (spansWithin(route.racks, ...range).length + temporary.length) > ENTRIES_IN_ONE_BALISE;
  }

  private countAt(positionM: number): number {
    const count = this.counts.get(positionM) ??
      (Object.values(this.routes).some((route) => this.needsRoom(route, positionM)) ? 4 : 2);
    this.counts.set(positionM, count);
    return count;
  }

  takeListed(entries: readonly BaliseGroupEntry[]): void {
    const { line, sites: { all: groups } } = this;
    const laid = new Set(groups.map(({ entry }) => entry));
    for (const entry of entries.filter((one) => !laid.has(one) && runsOver(pathOf(line), one))) {
      const site = { atM: Math.round(entry.at_m), count: entry.count ?? this.countAt(entry.at_m) };
      groups.push({ ...placed(site), entry });
    }
    const basic = groups.sort((a, b) => a.atM - b.atM).filter(({ entry }) => entry?.type === 'basic');
    for (const signal of line.signals) {
      const apartM = (group: Group): number => Math.max(group.atM - signal.at_m, signal.at_m - lastBaliseM(group));
      const next = firstIndex(basic, ({ atM }) => atM > signal.at_m);
      const [nearest] = basic.slice(Math.max(0, next - 1), next + 1).sort((a, b) => apartM(a) - apartM(b));
      if (nearest && apartM(nearest) <= SIGNAL_RANGE_M) serve(nearest, signal);
    }
  }

  private isContinuous(...positionsM: number[]): boolean {
    return positionsM.every((atM) => equipmentAt(this.line, atM) === 'continuous');
  }

  private hasBalises(atM: number): boolean {
    return ['continuous', 'balises'].includes(equipmentAt(this.line, atM));
  }

  private ending(atM: number, sign: number, isSpare = false): Group {
    return placed(siteEndingAt(atM, sign, this.countAt(atM)), isSpare);
  }

  private claim(atM: number, sign: number): void {
    if (this.hasBalises(atM)) this.sites.claim(this.ending(atM, sign));
  }

  private placeForOrders(): void {
    const { line, sites } = this;
    for (const atM of line.point_sections.flatMap(({ from_m, to_m }) => [from_m, to_m])) {
      if (atM > 0 && atM < line.length_m) sites.claim(this.ending(atM, 1));
    }
    for (const { from_m, to_m } of line.rack_sections) {
      if (from_m > 0) this.claim(from_m - RACK_GROUP_M, 1);
      if (to_m < line.length_m) this.claim(to_m + RACK_GROUP_M, -1);
    }
    for (const { at_m, direction } of line.speed_checks) this.claim(at_m, signOf(direction));
    // Magnets have no such order, so a shunting limit gets a group in any section.
    for (const { at_m, direction } of line.shunting_limits ?? []) sites.claim(this.ending(at_m, signOf(direction)));
    for (const { sign, temporaryLimits } of Object.values(this.routes)) {
      for (const limit of temporaryLimits) {
        if (limit.hasWarning) this.claim(sign * (limit.fromM - RESTRICTION_WARNING_M), sign);
      }
    }
  }

  private placeBefore(signal: Signal): void {
    const { at_m: atM, danger_point_m: dangerM, release, release_zone_m: zoneM } = signal;
    const sign = signOf(signal.direction);
    if (equipmentAt(this.line, atM) === 'balises') this.claim(atM - sign * warningM(signal), sign);
    const isShort = dangerM !== undefined && Math.abs(dangerM - atM) < CLOSE_GROUP_M;
    const approachM = release ? Math.min(APPROACH_GROUP_M, zoneM / 2) : APPROACH_GROUP_M;
    for (const siteM of [approachM, ...(isShort ? [CLOSE_GROUP_M] : [])].map((beforeM) => atM - sign * beforeM)) {
      const isWanted = siteM > 0 && siteM < this.line.length_m && this.isContinuous(atM, siteM);
      if (isWanted) this.sites.claim(this.ending(siteM, sign, true), 15);
    }
  }

  /** 13.1: on each leg of the points, at the same distance from the toe, so that one link fits all of them. */
  private placeBeyond({ atM, clearanceMarkM, facing }: Points): void {
    const sign = signOf(facing);
    const lengthM = this.countAt(atM) * BALISE_SPACING_M;
    const endM = atM + sign * Math.max(lengthM, Math.abs(clearanceMarkM - atM) - BALISE_SPACING_M);
    if (this.isContinuous(atM, endM)) this.sites.claim({ ...this.ending(endM, sign, true), repositions: facing });
  }

  private continuousSpans(): Span[] {
    const { startM, endM } = this.routes.up;
    const cuts = [startM, ...this.line.point_sections.flatMap(({ from_m, to_m }) => [from_m, to_m]), endM];
    return cuts.flatMap((fromM, index) => (index % 2 === 0 ? [{ fromM, toM: cuts[index + 1] as number }] : []))
      .filter(({ fromM, toM }) => toM > fromM);
  }

  place(): void {
    const { line, sites } = this;
    for (const signal of line.signals.filter((one) => this.hasBalises(one.at_m) || stopsShunting(one))) {
      serve(sites.claim(this.ending(signal.at_m, signOf(signal.direction))), signal);
    }
    this.placeForOrders();
    for (const points of pointsOn(pathOf(line))) this.placeBeyond(points);
    for (const signal of line.signals) this.placeBefore(signal);
    for (const span of this.continuousSpans()) {
      sites.fill(span, line.linking.spacing_m, (atM) => placed({ atM, count: this.countAt(atM) }, true));
    }
  }
}

function layGroups(line: Line, consist: Consist): Group[] {
  const counts = new Map<number, number>();
  const groups = layOverNetwork<Group>(mainPath(line), (flat, sites) => {
    const planner = new Planner(flat, consist, sites, counts);
    if (line.balises) planner.takeListed(line.balises);
    else planner.place();
  });
  const taken = new Set(groups.map(({ entry }) => entry?.id));
  let nextId = 0;
  for (const group of groups) {
    do nextId++; while (taken.has(nextId));
    group.id = line.country * 16_384 + (group.entry?.id ?? nextId % GROUP_IDS);
  }
  return groups;
}

const known = new WeakMap<Consist, { line: Line; groups: Group[] }>();

/** On all tracks of a whole line, by position. */
export function groupsOf(line: Line, consist: Consist): readonly Group[] {
  if (known.get(consist)?.line !== line) known.set(consist, { line, groups: layGroups(line, consist) });
  return known.get(consist)?.groups ?? [];
}
