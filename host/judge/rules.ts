// What the checkers must know of a system. It comes from the standard and the input files, never from the firmware.
import type { Signal } from '../railway/line.js';
import type { Limit, Route } from '../railway/route.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Exemption } from './findings.js';

export interface SignalLimit extends Limit {
  /** The signal whose auxiliary aspect sets this limit. */
  onSightFrom?: Signal | undefined;
}

export interface SupervisedLimit extends SignalLimit {
  /** With its tolerance: the emergency brake is due above this measured speed. */
  brakeKmh: number;
}

export interface Rules {
  /** By `Mode`: those in which the standard does not supervise the line's signals and limits. */
  readonly unsupervised: Readonly<Partial<Record<number, Exemption>>>;
  /** How far from its planned place a balise may lie. */
  readonly layingToleranceM: number;
  /** Asked again whenever a signal has changed. */
  limits(route: Route): SupervisedLimit[];
  /** The measured speed above which the emergency brake is due in a `Mode`, wherever the train is. */
  brakeKmhIn(mode: number): number;
  /** This balise group, or else this loop, tells a train what the signal shows. */
  groupTellsOf(signal: Signal, groupId: number): boolean;
  loopTellsOf(signal: Signal, loopId: number): boolean;
  /** By now, the radio has had time to tell of a change at `sinceS`. */
  radioTellsOf?(signal: Signal, sinceS: number): boolean;
  /** The group lies past the signal, and is not the signal's own. */
  isBeyond?(signal: Signal, groupId: number): boolean;
  /** A train in SR must leave that mode at this group. */
  groupBeginsSupervision?(groupId: number): boolean;
  onScenarioEvent?(event: ScenarioEvent): void;
  /** The system lets the emergency brake end now, although the train moves. */
  mayReleaseMoving(): boolean;
}
