// What a train-protection system adds to the simulator: its configuration, its trackside and its driver's routine.
import type { Message } from '../protocol/frames/messages.js';
import type { FailureTable } from '../railway/failure-rules.js';
import type { Limit } from '../railway/route.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import type { World } from './world.js';

/** What a driver who knows this system keeps to, beside the line's own signals and limits. */
export interface Guidance {
  /** False while the unit is not ready for the train to move. */
  mayMove: boolean;
  /** The limit of the present mode. */
  ceilingKmh: number;
  /** Further limits along the route, such as those that a telegram had to merge. */
  limits: readonly Limit[];
  /** Where the unit believes that the train must stop, whatever the signal now shows, and how fast it may get there. */
  approach?: { atM: number; kmh: number; mustStop: boolean } | undefined;
  /** How far the unit's safe front may be from the true one in fault-free running. */
  positionDoubtM: number;
  /** How long before its service brake the unit warns or shows a lower permitted speed. */
  leadS: number;
  /** The speed at which the last metres to a signal at stop may be run. */
  creepKmh: number;
  /** The driver has excluded the protection by order, so the rules for failed protection hold. */
  isExcluded?: boolean;
}

/** Something on the line, for charts. */
export interface Landmark {
  kind: 'balise-group' | 'magnet' | 'loop' | 'level-crossing' | 'other';
  atM: number;
  toM?: number;
  label: string;
}

/** Anything that talks to the unit during a run. */
export interface Attachment {
  /** Sends this cycle's messages through `world.input`. The train has already moved. */
  transmit(): void;
  /** Gets each output message other than log records and persistent state. */
  receive?(message: Message): void;
  /** Gets each scenario event as it happens. */
  handle?(event: ScenarioEvent): void;
}

export interface SystemRun extends Attachment {
  readonly guidance: Guidance;
  readonly landmarks: readonly Landmark[];
  /** The driver's work at the display, five times a second: start-up, acknowledging, resetting. Sets `guidance`. */
  operate(): void;
}

export interface SystemSimulation {
  /** The module in build/. */
  readonly product: string;
  /** The module with the cab radio, if `product` lacks it. */
  readonly radioProduct?: string;
  /** Its train data hold no train number, so the driver keys that in at the radio. */
  readonly lacksTrainNumber?: boolean;
  readonly failureTable: FailureTable;
  /** The system asks for no change-over, so a rack vehicle takes up the rack regime by itself. */
  readonly lacksChangeOver?: boolean;
  configuration(vehicle: Vehicle): Uint8Array;
  start(world: World): SystemRun;
  /** Equipment beside the system's own. */
  attach?(world: World): Attachment[];
}
