// What a system puts into the cab of `zbms cab`.
import { OutputFrame } from '../../../generated/frames.js';
import type { ScenarioEvent } from '../../../railway/scenario.js';
import type { SystemRun } from '../../../simulator/system.js';
import { DisplayClient } from './client.js';
import type { Part } from './parts.js';
import type { DisplayState, Request } from './protocol.js';

/** What a display knows without being told by the unit. */
export interface DeskFacts {
  /** NID_C of the line, which a driver knows from the route book. */
  country: number;
  maxSpeedKmh: number;
}

/** A list on the instructor's panel, with a button that makes the chosen event happen. */
export interface EventList {
  name: string;
  verb: string;
  choices: readonly (readonly [label: string, event: ScenarioEvent])[];
}

export type FailingFunction = NonNullable<ScenarioEvent['failed']>[number];

/** What a display sends beside its hello and its keys. */
export type DisplayInput = Exclude<Request, { type: 'hello' | 'keys' }>;

export interface CabEquipment<Run extends SystemRun = SystemRun> {
  /** The keys that its display may hold down. */
  readonly keys: readonly string[];
  readonly alwaysHasRadio?: boolean;
  /** The display shows the speed, so the desk needs no speedometer. */
  readonly showsSpeed?: boolean;
  /** What the crew can switch out as failed, beside the protection itself. */
  readonly failingFunctions?: readonly FailingFunction[];
  readonly eventLists?: readonly EventList[];
  /** Draws the display. Only this part runs in the browser. */
  display(client: DisplayClient, facts: DeskFacts): Part;
  /** What the display is sent beside the common state. */
  state?(common: DisplayState, run: Run, output: OutputFrame): Partial<DisplayState>;
  /** The event that an input stands for, or why it is malformed. */
  eventOf?(input: DisplayInput): ScenarioEvent | string;
  /** Why the instructor's panel may not send this event, if it may not. */
  refusalOf?(event: ScenarioEvent): string | undefined;
  /** The event without what a simulated driver would do at this system's display. */
  withoutDriver?(event: ScenarioEvent): ScenarioEvent;
}
