// What a system gives `zbms profile` to measure.
import type { SystemRun } from '../../simulator/system.js';
import { World } from '../../simulator/world.js';

/** Positions on the reference line. */
export interface ReferencePlaces {
  /** Of the train's front as it sets off. */
  startM: number;
  /** Where the measured stretch begins. */
  originM: number;
  endM: number;
}

/** The firmware's tables are just full, or are sent more than they hold. */
export type Tables = 'full' | 'overflowing';

/** Random workloads that fill every table, among which the profile searches for the dearest step. */
export interface FullTables<Part extends string = string> {
  /** Each part of a workload is drawn from its own seed, so that the search can change one at a time. */
  readonly parts: readonly Part[];
  scenario(seeds: Record<Part, number>, tables: Tables): unknown;
  /** The usual run, with the workload's telegrams in place of all that the line would have. */
  equip(usual: SystemRun, world: World, seeds: Record<Part, number>, tables: Tables): SystemRun;
}
