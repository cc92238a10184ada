// Where the balise groups of a ZBMS line lie: those that the line file lists, or else those placed here.
import type { Consist } from '../../../railway/consist.js';
import type { Direction } from '../../../railway/fields.js';
import type { Line, Signal } from '../../../railway/line.js';
import {
  firstIndex, routesOf, spansWithin, type Route, type RouteSignal, type Span, type TemporaryLimit,
} from '../../../railway/route.js';
import { Sites, lastBaliseM, siteEndingAt, type Site } from '../../../simulator/trackside/sites.js';
import { reachM } from '../../../simulator/trackside/stopping.js';
import { MAX_SPEED_KMH, type BaliseGroupEntry } from '../model/keys.js';

/** A listed group belongs to a signal if it lies this close to it. */
export const SIGNAL_RANGE_M = 15;
/** The last group before a signal makes the confidence interval small where it matters. */
const APPROACH_GROUP_M = 100;
/** Where the overlap is shorter than this, a further group lies this far before the signal. */
const CLOSE_GROUP_M = 30;
/** A loop is a little longer than the release zone, since the antenna is behind the front. */
export const LOOP_LEAD_M = 15;
export const RACK_GROUP_M = 10;
export const RESTRICTION_WARNING_M = 300;
const MOST_REACH_M = 12_000;
/** More profile entries than this need a second balise for each direction. */
const ENTRIES_IN_ONE_BALISE = 14;
const GROUP_IDS = 16_382;

export type Equipment = 'continuous' | Line['point_sections'][number]['by'];

export interface Group extends Site {
  id: number;
  /** Placed only to keep the spacing or before a signal, so it may carry less than type 1. */
  isSpare: boolean;
  signals: Signal[];
  entry: BaliseGroupEntry | undefined;
}

/** A group as a train meets it: distances along its route. */
export interface Passing { group: Group; index: number; originM: number; entryM: number; exitM: number }

export class Plan {
  readonly routes: Record<Direction, Route>;
  /** By position. */
  readonly groups: readonly Group[];
  /** In the order of running. */
  readonly passings: Record<Direction, Passing[]>;
  /** The level crossings that are faulty now. */
  readonly faultyCrossings: Set<Line['level_crossings'][number]>;
  private readonly groupOfSignal = new Map<Signal, Group>();

  /** A plan that belongs to no run takes every temporary restriction to be in force. */
  constructor(
    readonly line: Line, readonly consist: Consist, readonly isInForce: (limit: TemporaryLimit) => boolean = () => true,
  ) {
    this.routes = routesOf(line);
    this.faultyCrossings = new Set(line.level_crossings.filter(({ faulty }) => faulty));
    this.groups = line.balises ? this.listedGroups(line.balises) : this.placedGroups();
    const taken = new Set(this.groups.map(({ entry }) => entry?.id));
    let nextId = 0;
    for (const group of this.groups) {
      do nextId++; while (taken.has(nextId));
      group.id = line.country * 16_384 + (group.entry?.id ?? nextId % GROUP_IDS);
      for (const signal of group.signals) this.groupOfSignal.set(signal, group);
    }
    this.passings = {
      up: this.groups.map((group, index) =>
        ({ group, index, originM: group.atM, entryM: group.atM, exitM: lastBaliseM(group) })),
      down: this.groups.toReversed()
        .map((group, index) => ({ group, index, originM: -group.atM, entryM: -lastBaliseM(group), exitM: -group.atM })),
    };
  }

  equipmentAt(positionM: number): Equipment {
    const { point_sections: sections } = this.line;
    const section = sections[firstIndex(sections, ({ from_m }) => from_m > positionM) - 1];
    return section && positionM < section.to_m ? section.by : 'continuous';
  }

  passingOf(group: Group, direction: Direction): Passing {
    const index = firstIndex(this.groups, ({ atM }) => atM >= group.atM);
    return this.passings[direction][direction === 'up' ? index : this.groups.length - 1 - index] as Passing;
  }

  passingAtSignal({ signal }: RouteSignal): Passing | undefined {
    const group = this.groupOfSignal.get(signal);
    return group && this.passingOf(group, signal.direction);
  }

  nextPassing(route: Route, { index }: Passing, isWanted: (passing: Passing) => boolean): Passing | undefined {
    const passings = this.passings[route.direction];
    for (let next = index + 1; next < passings.length; next++) {
      if (isWanted(passings[next] as Passing)) return passings[next];
    }
    return undefined;
  }

  /** In a signal's release zone, a spare group must not give away what the release is there to guard. */
  typeOf(route: Route, { group, exitM }: Passing): BaliseGroupEntry['type'] {
    if (!group.isSpare) return group.entry?.type ?? 'basic';
    const next = route.signals[firstIndex(route.signals, ({ atM }) => atM > exitM)];
    if (!next?.signal.release || next.atM - exitM > next.signal.release_zone_m) return 'basic';
    return next.signal.release === 'infill' ? 'infill' : 'odometry';
  }

  /** 8.10: groups within a point section are not linked. */
  isLinked({ atM, entry }: Group): boolean {
    const isContinuous = [atM - 30, atM + 30].some((nearM) => this.equipmentAt(nearM) === 'continuous');
    return isContinuous && (entry === undefined || (entry.linked && entry.type !== 'none'));
  }

  loopNumber(signal: Signal): number {
    return (this.line.signals.indexOf(signal) + 1) % GROUP_IDS;
  }

  toleranceM({ entry }: Group): number {
    return entry?.tolerance_m ?? this.line.linking.tolerance_m;
  }

  /** Where an authority must end so that the train is free to run at line speed up to `untilM`. */
  horizonM(route: Route, fromM: number, untilM: number): number {
    const limits = spansWithin(route.speedLimits, fromM - this.consist.lengthM, untilM + 1);
    const lineKmh = limits.length > 0
      ? Math.max(...limits.flatMap(({ kmh, categoryKmh }) => [kmh, ...categoryKmh]))
      : Infinity;
    const kmh = Math.min(lineKmh, this.consist.maxSpeedKmh, MAX_SPEED_KMH);
    const leadS = this.consist.vehicle.zbms.lead_s.permitted + 2;
    return Math.ceil(untilM) + reachM(route, this.consist, untilM, kmh, leadS, MOST_REACH_M);
  }

  private baliseCountAt(positionM: number): number {
    const needsRoom = Object.values(this.routes).some((route) => {
      const atM = route.sign * positionM;
      const horizonM = this.horizonM(route, atM, atM + this.line.linking.spacing_m * 2);
      const range = [atM - this.consist.lengthM, horizonM] as const;
      const temporary = route.temporaryLimits.filter(({ fromM, toM }) => toM > range[0] && fromM < range[1]);
      return spansWithin(route.slopes, ...range).length + 2 * spansWithin(route.speedLimits, ...range).length +
        3 * (spansWithin(route.racks, ...range).length + temporary.length) > ENTRIES_IN_ONE_BALISE;
    });
    return needsRoom ? 4 : 2;
  }

  private listedGroups(entries: readonly BaliseGroupEntry[]): Group[] {
    const groups = entries.map((entry): Group => ({
      atM: Math.round(entry.at_m), count: entry.count ?? this.baliseCountAt(entry.at_m),
      id: 0, isSpare: false, signals: [], entry,
    }));
    const basic = groups.filter(({ entry }) => entry?.type === 'basic');
    for (const signal of this.line.signals) {
      const apartM = (group: Group): number => Math.max(group.atM - signal.at_m, signal.at_m - lastBaliseM(group));
      const next = firstIndex(basic, ({ atM }) => atM > signal.at_m);
      const [nearest] = basic.slice(Math.max(0, next - 1), next + 1).sort((a, b) => apartM(a) - apartM(b));
      if (nearest && apartM(nearest) <= SIGNAL_RANGE_M) nearest.signals.push(signal);
    }
    return groups;
  }

  private continuousSpans(): Span[] {
    const cuts = [0, ...this.line.point_sections.flatMap(({ from_m, to_m }) => [from_m, to_m]), this.line.length_m];
    return cuts.flatMap((fromM, index) => (index % 2 === 0 ? [{ fromM, toM: cuts[index + 1] as number }] : []))
      .filter(({ fromM, toM }) => toM > fromM);
  }

  private approachSitesM(
    { at_m: atM, danger_point_m: dangerM, release, release_zone_m: zoneM }: Signal, sign: number,
  ): number[] {
    const isShort = dangerM !== undefined && Math.abs(dangerM - atM) < CLOSE_GROUP_M;
    return [release ? Math.min(APPROACH_GROUP_M, zoneM / 2) : APPROACH_GROUP_M, ...(isShort ? [CLOSE_GROUP_M] : [])]
      .map((beforeM) => atM - sign * beforeM)
      .filter((siteM) => siteM > 0 && siteM < this.line.length_m)
      .filter((siteM) => [atM, siteM].every((nearM) => this.equipmentAt(nearM) === 'continuous'));
  }

  private placedGroups(): Group[] {
    const { line } = this;
    const sites = new Sites<Group>();
    const group = (site: Site, isSpare = false): Group => ({ ...site, id: 0, isSpare, signals: [], entry: undefined });
    const ending = (atM: number, sign: number): Site => siteEndingAt(atM, sign, this.baliseCountAt(atM));
    const hasBalises = (atM: number): boolean => ['continuous', 'balises'].includes(this.equipmentAt(atM));
    const claim = (atM: number, sign: number): void => void (hasBalises(atM) && sites.claim(group(ending(atM, sign))));
    const signOf = (direction: Direction): number => this.routes[direction].sign;

    for (const signal of line.signals.filter(({ at_m }) => hasBalises(at_m))) {
      sites.claim(group(ending(signal.at_m, signOf(signal.direction)))).signals.push(signal);
    }
    for (const atM of line.point_sections.flatMap(({ from_m, to_m }) => [from_m, to_m])) {
      if (atM > 0 && atM < line.length_m) sites.claim(group(ending(atM, 1)));
    }
    for (const { from_m, to_m } of line.rack_sections) {
      if (from_m > 0) claim(from_m - RACK_GROUP_M, 1);
      if (to_m < line.length_m) claim(to_m + RACK_GROUP_M, -1);
    }
    for (const { at_m, direction } of line.speed_checks) claim(at_m, signOf(direction));
    // Magnets have no such order, so a shunting limit gets a group in any section.
    for (const { at_m, direction } of line.shunting_limits ?? []) sites.claim(group(ending(at_m, signOf(direction))));
    for (const { sign, temporaryLimits } of Object.values(this.routes)) {
      for (const limit of temporaryLimits) {
        if (limit.hasWarning) claim(sign * (limit.fromM - RESTRICTION_WARNING_M), sign);
      }
    }
    for (const signal of line.signals) {
      const sign = signOf(signal.direction);
      if (this.equipmentAt(signal.at_m) === 'balises') claim(signal.at_m - sign * signal.distant_m, sign);
      for (const atM of this.approachSitesM(signal, sign)) sites.claim(group(ending(atM, sign), true), 15);
    }
    for (const span of this.continuousSpans()) {
      sites.fill(span, line.linking.spacing_m, (atM) => group({ atM, count: this.baliseCountAt(atM) }, true));
    }
    return sites.all;
  }
}
