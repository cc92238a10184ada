// The balise groups of a ZBMS line as a train on one path meets them.
import type { Consist } from '../../../railway/consist.js';
import type { Direction } from '../../../railway/fields.js';
import { flatLine, pathOf } from '../../../railway/flat-line.js';
import type { Line, Signal } from '../../../railway/line.js';
import { firstIndex, routesOf, type Route, type RouteSignal, type TemporaryLimit } from '../../../railway/route.js';
import { sitesOn } from '../../../simulator/trackside/network-sites.js';
import { lastBaliseM } from '../../../simulator/trackside/sites.js';
import type { BaliseGroupEntry } from '../model/keys.js';
import { GROUP_IDS, equipmentAt, groupsOf, horizonM, type Equipment, type Group } from './groups.js';

/** A loop is a little longer than the release zone, since the antenna is behind the front. */
export const LOOP_LEAD_M = 15;

/** A group as a train meets it: distances along its route. */
export interface Passing { group: Group; index: number; originM: number; entryM: number; exitM: number }

export class Plan {
  /** On every track of the line, by position. */
  readonly allGroups: readonly Group[];
  /** The path as a line of one track. This and the next three change with the points. */
  line!: Line;
  routes!: Record<Direction, Route>;
  /** By position. */
  groups!: readonly Group[];
  /** In the order of running. */
  passings!: Record<Direction, Passing[]>;
  /** The signals whose auxiliary aspect has gone out behind the train, while its route is still set. */
  readonly onSightBeyond = new Set<string>();
  /** The level crossings that are faulty now. */
  readonly faultyCrossings: Set<Line['level_crossings'][number]>;
  private readonly groupOfSignal = new Map<Signal, Group>();

  /**
   * `line` is a flat line, or a whole one for its main path. A plan that belongs to no run takes every temporary
   * restriction to be in force.
   */
  constructor(
    line: Line, readonly consist: Consist, readonly isInForce: (limit: TemporaryLimit) => boolean = () => true,
  ) {
    this.faultyCrossings = new Set(line.level_crossings.filter(({ faulty }) => faulty));
    this.allGroups = groupsOf(pathOf(line).line, consist);
    this.follow(line);
  }

  follow(line: Line): void {
    const path = pathOf(line);
    this.line = flatLine(path);
    this.routes = routesOf(line);
    this.groups = sitesOn(path, this.allGroups);
    for (const group of this.groups) for (const signal of group.signals) this.groupOfSignal.set(signal, group);
    this.passings = {
      up: this.groups.map((group, index) =>
        ({ group, index, originM: group.atM, entryM: group.atM, exitM: lastBaliseM(group) })),
      down: this.groups.toReversed()
        .map((group, index) => ({ group, index, originM: -group.atM, entryM: -lastBaliseM(group), exitM: -group.atM })),
    };
  }

  equipmentAt(positionM: number): Equipment {
    return equipmentAt(this.line, positionM);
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
    if (!next?.signal.release || next.atM - exitM > next.signal.release_zone_m) {
      return group.repositions === route.direction ? 'repositioning' : 'basic';
    }
    return next.signal.release === 'infill' ? 'infill' : 'odometry';
  }

  /** 8.10: groups within a point section are not linked. */
  isLinked({ atM, entry }: Group): boolean {
    const isContinuous = [atM - 30, atM + 30].some((nearM) => this.equipmentAt(nearM) === 'continuous');
    return isContinuous && (entry === undefined || (entry.linked && entry.type !== 'none'));
  }

  loopNumber(signal: Signal): number {
    return (pathOf(this.line).line.signals.indexOf(signal) + 1) % GROUP_IDS;
  }

  toleranceM({ entry }: Group): number {
    return entry?.tolerance_m ?? this.line.linking.tolerance_m;
  }

  /** Where an authority must end so that the train is free to run at line speed up to `untilM`. */
  horizonM(route: Route, fromM: number, untilM: number): number {
    return horizonM(route, this.consist, fromM, untilM);
  }
}
