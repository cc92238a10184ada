// What the judge tells those who listen to a run. It tells them in every mode, after the unit has answered.
import type { Message } from '../protocol/frames/messages.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Ending } from '../simulator/simulation.js';
import type { RunEvent } from '../simulator/world.js';
import type { GroupPassage, LoopHearing } from './passages.js';

export interface Listener {
  /** The only one that comes before the unit's step, as the event happens. */
  onScenarioEvent?(event: ScenarioEvent): void;
  /** The antenna of the cab that the driver faces from has passed a balise of this group. */
  onBalise?(passage: GroupPassage): void;
  /** That was the last balise of the group. It never comes for a group of which one is missing. */
  onGroup?(passage: GroupPassage): void;
  onLoop?(hearing: LoopHearing): void;
  /** Each message of the input frame: magnets, code pulses, radio and display messages. */
  onInputMessage?(message: Message): void;
  onOutputMessage?(message: Message): void;
  /** These `Key` bits have just gone down in the occupied cab. */
  onKeys?(pressed: number): void;
  onUnitEvent?(event: RunEvent): void;
  /** The unit has begun to count its position from this group. */
  onReference?(id: number): void;
  /** The `Mode` has changed. It is NP without power, and SF after a trap. */
  onMode?(mode: number, before: number): void;
  /** The emergency brake has been applied or released. */
  onBrake?(isBraking: boolean): void;
  onEnd?(ending: Ending): void;
}
