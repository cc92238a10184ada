// What a ZBMS driver is given in writing, beside the route book.

import type { Limit } from '../../../railway/route.js';

/** At which he draws up to a signal that has no approach speed. */
export const WALKING_KMH = 3;

/** What the route book says of a signal under continuous supervision. `zbms check` prints the same speeds. */
export interface SignalNote {
  /** Where he draws up: the signal, or a stop board before it. */
  haltM: number;
  approachKmh: number;
  /** After a manual release. */
  releaseKmh: number;
  /** A board marks where the signal's loop begins. */
  loopM: number | undefined;
  /** While the unit takes it to be at stop, he must halt before it even if it has cleared. */
  needsHalt: boolean;
}

export type Supervised = 'continuous' | 'point' | 'none';

export interface Papers {
  /** The train data to enter. The brake model counts from 1. */
  brakeModel: number;
  maxSpeedKmh: number;
  /** By which the length on the display changes. */
  lengthStepM: number;
  /** The kind of supervision to enter, if he has an order for it. */
  supervision: 'continuous' | 'point' | undefined;
  hasRackGear: boolean;
  /** From the vehicle's manual: its speeds in SR, and on a rack without line data. */
  reducedKmh: { lowest: number; highest: number };
  rackKmh: { downhill: number; uphill: number };
  /** These go by the route that he faces. */
  signal(index: number): SignalNote;
  /** The next board or signal that a shunting movement must not pass. */
  shuntingLimitM(alongM: number): number;
  /** The loops of both directions, with the speed over one that the unit does not know (7.7 a). */
  loops(): readonly Limit[];
  supervisedAt(alongM: number): Supervised;
}
