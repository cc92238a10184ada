// What a train-protection system adds to the simulator: its configuration, its trackside and its driver's routine.
import type { Message } from '../protocol/frames/messages.js';
import type { FailureTable } from '../railway/failure-rules.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import type { Procedures } from './driver/procedures.js';
import type { View } from './driver/view.js';
import type { World } from './world.js';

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
  /** The points have moved, so `world.line` and `world.routes` are those of another path. */
  followPath?(): void;
}

export interface SystemRun extends Attachment {
  readonly landmarks: readonly Landmark[];
  /** Where the driver sits, and what he has learnt about this system. */
  readonly seat: View;
  readonly procedures: Procedures;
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
