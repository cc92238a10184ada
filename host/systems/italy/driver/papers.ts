// What a driver of SCMT or SSC is given in writing, beside the route book.
import type { Span } from '../../../railway/route.js';
import type { Approach } from '../../../simulator/driver/procedures.js';

/** The functions go by the route that he faces. */
export interface Papers {
  isSsc: boolean;
  /** The train data to enter. The brake model counts from 1. */
  trainNumber: number;
  brakeModel: number;
  isBanked: boolean;
  /** From the rule book and the vehicle's manual. */
  onSightKmh: number;
  reducedReleaseKmh: number;
  /** The one speed of SSC beyond a signal that shows less than a clear line. */
  divergingKmh: number;
  bankedKmh: number;
  pedalHeldS: number;
  /** The speed for the code that these lamps show. */
  codeKmh(lamps: number): number | undefined;
  /** At which he draws up to a signal that he has seen at stop. */
  approachKmh(index: number): number;
  /** Boards mark these. */
  coded(): readonly Span[];
  unequipped(): readonly Span[];
  bankingEndsM(): readonly number[];
  /** The stop board before the buffer stop with this number in the route book. */
  bufferBoard(index: number): Approach;
}
