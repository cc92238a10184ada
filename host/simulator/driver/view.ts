// All that reaches the driver, and all that he can touch. The drivers' folders import nothing else of the simulator,
// so he knows no telegram, no balise's place, and nothing of the unit beyond what its desk shows.
import type { Aspect } from '../../railway/line.js';
import type { Limit, Rack, Slope } from '../../railway/route.js';
import type { Duty } from '../../railway/scenario.js';

/** From how far a signal can be read. */
export const SIGHT_M = 300;

/** A column of the train's brake sheet. */
export interface BrakeFigures { decelerationMs2: number; buildUpS: number }

export interface TrainSheet {
  lengthM: number;
  maxSpeedKmh: number;
  adhesion: BrakeFigures;
  rack: BrakeFigures;
  /** What a descent of one per mille adds. */
  gravityMs2: number;
  /** What the train gains while full power is being shut off. */
  shutOffGainMs: number;
}

export interface BookSignal {
  name: string;
  atM: number;
  isBufferStop: boolean;
  /** The speed over it when it shows the auxiliary aspect, and how far that holds. */
  onSight: Limit;
}

/** For one direction. Places are distances along the route, and each list is in the order of running. */
export interface RouteBook {
  slopes: readonly Slope[];
  racks: readonly Rack[];
  signals: readonly BookSignal[];
  /** Line and rack speeds, route speeds, and the announced work sites. They may overlap. */
  limits: readonly Limit[];
}

/** The unit's part of the desk. */
export interface Panel {
  /** The four characters, with blanks where they are dark. */
  readonly text: string;
  /** `Lamp` bits. */
  readonly lamps: number;
  /** `Sound` bits. */
  readonly sounds: number;
  /** The unit's own speed reads zero. */
  readonly showsRest: boolean;
}

/** The switches and keys of the cab. */
export interface Desk {
  /** A `Cab`. */
  readonly occupied: number;
  /** No stroke is under way. */
  readonly isIdle: boolean;
  isClosed(contact: number): boolean;
  set(contact: number, isClosed: boolean): void;
  press(...keys: number[]): void;
}

export interface View {
  readonly timeS: number;
  readonly train: TrainSheet;
  readonly book: RouteBook;
  /** 1 while he faces up the line, and -1 while he faces down. */
  readonly facing: 1 | -1;
  /** Where he is along the route, by the posts beside the track. */
  readonly frontM: number;
  /** The speedometer. It reads below zero while the train runs against the reverser. */
  readonly speedMs: number;
  readonly panel: Panel;
  readonly desk: Desk;
  /** The brake-pipe gauge shows that the emergency brake is applied. */
  readonly isBraked: boolean;
  readonly isTractionCut: boolean;
  /** By his timetable: the end of the platform where he stops next, and -Infinity until he may leave it. */
  readonly stopM: number | undefined;
  /** What the cab radio shows or has told him to keep to. */
  readonly radioLimitKmh: number;
  /** What the driver at the controls fails to do. */
  omitted: ReadonlySet<Duty>;
  /** From -1, full service brake, to 1, full traction. */
  lever: number;
  reverser: 1 | -1;
  /** His feel for the train: the lever position that comes closest to an acceleration. */
  leverFor(accelerationMs2: number): number;
  holdPedal(isDown: boolean): void;
  /**
   * What the book's signal number `index` shows, while it or its distant signal is in sight. At rest he can also ask
   * the signaller about the last signal behind him, and about those whose distant signals he has passed.
   */
  aspectOf(index: number): Aspect | undefined;
}
