// What an ETCS driver has beside the common view: the unit's screen, and the pages of the route book about ETCS.
import type { EtcsDisplay, EtcsTrainData } from '../../../generated/etcs.js';
import type { Span } from '../../../railway/route.js';
import type { Approach } from '../../../simulator/driver/procedures.js';

export interface Screen {
  /** Undefined while it is dark. */
  readonly display: EtcsDisplay | undefined;
  /** The `Mode` whose symbol it shows. */
  readonly mode: number;
  /** Where he was along the route when it was last drawn. */
  readonly shownAtM: number;
  /** `action` is an `EtcsAction`. */
  request(action: number, value?: number): void;
  enter(data: EtcsTrainData, source: 'driver' | 'train'): void;
}

/** The functions go by the route that he faces. */
export interface Papers {
  trainData(): EtcsTrainData;
  trainDataSource: 'driver' | 'train';
  trainNumber: number;
  /** The `Level` and the RBC to enter at a place. */
  levelAt(alongM: number): number;
  rbcAt(alongM: number): number;
  /** The next board at which the level changes, with the `Level` beyond it. */
  nextBorder(alongM: number): { atM: number; level: number } | undefined;
  /** Track that is run on sight, as a shunting movement or under limited supervision. */
  modeAreas(): readonly (Span & { kmh: number })[];
  /** The stop board before the buffer stop with this number in the route book. */
  bufferBoard(index: number): Approach;
}
