// What the page and its server say to each other beside the display interface. Both come in one package, so this is
// not a public format.
import type { SystemName } from '../../../railway/additions.js';
import type { Aspect } from '../../../railway/line.js';
import type { ScenarioEvent } from '../../../railway/scenario.js';
import type { Landmark } from '../../../simulator/system.js';
import type { DeskFacts } from '../../../systems/shared/display/equipment.js';
import type { CabName } from '../../../systems/shared/display/protocol.js';

export interface Setup extends DeskFacts {
  type: 'setup';
  name: string;
  system: SystemName;
  target: string;
  hasRack: boolean;
  hasPoints: boolean;
  /** How far ahead and behind `Snapshot` describes the line. */
  rangeM: number;
  /** Each fault with the keys that it takes. */
  faults: Record<string, readonly string[]>;
  /** Empty in a cab without a radio. */
  radioHappenings: readonly string[];
}

/** Distances `alongM` rise in the direction that the driver faces. */
export interface CoursePoint {
  alongM: number;
  facing: 1 | -1;
  kmh: number;
  /** Permitted, warning, service and emergency; null where no speed is supervised. */
  curvesKmh: (number | null)[];
}

export interface Entry { timeS: number; positionM: number; event: string; text: string }

export interface Marker {
  kind: 'signal' | 'limit' | 'restriction' | 'rack' | 'rack-end' | 'end' | 'station' | 'buffer-stop' |
    'points' | 'distant' | Landmark['kind'];
  alongM: number;
  label: string;
  aspect?: Aspect;
}

/** Facing points ahead, with the route that sets them each way. */
export interface Turnout { branch: string; alongM: number; isDiverging: boolean; straight: string[] }

export interface Snapshot {
  type: 'snapshot';
  /** The page must forget its course and entries. */
  isNewDrive: boolean;
  timeS: number;
  rate: number;
  isPaused: boolean;
  ending?: string;
  mode: string;
  now: CoursePoint;
  lever: number;
  reverser: 1 | -1;
  cab: CabName | 'none';
  driver: string;
  isPowered: boolean;
  /** Words of the closed contacts, and of the outputs that are on. */
  contacts: string[];
  outputs: string[];
  displays: CabName[];
  /** What the controller has just said over the radio. */
  speech?: string;
  permille: number;
  markers: Marker[];
  limits: { fromM: number; toM: number; kmh: number }[];
  racks: { fromM: number; toM: number }[];
  /** The signal last passed and the next ones. */
  signals: Required<Marker>[];
  turnouts: Turnout[];
  /** Some points of a route wait for the train to let go of them. */
  isRouteWaiting: boolean;
  /** The unit's idea of the front, less the true front. */
  interval?: { group: string; minM: number; estimateM: number; maxM: number };
  /** Those that this page has not had yet. */
  course: CoursePoint[];
  entries: Entry[];
}

export type Report = Setup | Snapshot | { type: 'refusal'; message: string };

export type Command =
  | { type: 'act'; action: ScenarioEvent }
  | { type: 'pace'; rate: number; isPaused: boolean }
  | { type: 'restart' };

export type Act = (action: ScenarioEvent) => void;
