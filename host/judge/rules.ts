// What the common duties must know of a system. It comes from the standard and the input files, never the firmware.
import type { Signal } from '../railway/line.js';
import type { Limit, Route } from '../railway/route.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Exemption } from './findings.js';

export interface SignalLimit extends Limit {
  /** The signal whose auxiliary aspect sets this limit. */
  onSightFrom?: Signal | undefined;
}

/** The measured speeds above which the emergency brake, the service brake and the buzzer are due. */
export interface Tolerances { brakeKmh: number; serviceKmh?: number; warningKmh?: number }

export interface SupervisedLimit extends SignalLimit, Tolerances {}

export interface Rules {
  /** By `Mode`: those without line data, in which the unit cannot know the line's signals and limits ahead. */
  readonly unsupervised: Readonly<Partial<Record<number, Exemption>>>;
  /** How far from its planned place a balise may lie. */
  readonly layingToleranceM: number;
  /** The system brakes for speed without a warning first. */
  readonly givesNoWarning?: boolean;
  /** Asked again whenever a signal has changed. */
  limits(route: Route): SupervisedLimit[];
  /** What holds in a `Mode`, wherever the train is. */
  ceilingIn(mode: number): Tolerances;
  /** This balise group, or else this loop, tells a train what the signal shows. */
  groupTellsOf(signal: Signal, groupId: number): boolean;
  loopTellsOf(signal: Signal, loopId: number): boolean;
  /** By now, the radio has had time to tell of a change at `sinceS`. */
  radioTellsOf?(signal: Signal, sinceS: number): boolean;
  /** The group lies past the signal, and is not the signal's own. */
  isBeyond?(signal: Signal, groupId: number): boolean;
  onScenarioEvent?(event: ScenarioEvent): void;
  /** The system lets the emergency brake end now, although the train moves. */
  mayReleaseMoving(): boolean;
}
