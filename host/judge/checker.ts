// What a checker is given, and what it is told. All of it is the simulator's truth or the unit's output.
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Ending } from '../simulator/simulation.js';
import type { RunEvent, World } from '../simulator/world.js';
import type { Exemptions } from './exemptions.js';
import type { Findings } from './findings.js';
import type { GroupPassage, Passages } from './passages.js';
import type { Rules } from './rules.js';

export interface Watch {
  readonly world: World;
  readonly rules: Rules;
  readonly findings: Findings;
  readonly exemptions: Exemptions;
  readonly passages: Passages;
}

export interface Checker {
  onScenarioEvent?(event: ScenarioEvent): void;
  onUnitEvent?(event: RunEvent): void;
  /** The active antenna has passed a balise of this group. */
  onBalise?(passage: GroupPassage): void;
  onLoop?(id: number, isWhole: boolean): void;
  /** The unit has begun to count its position from this group. */
  onReference?(id: number): void;
  onEnd?(ending: Ending): void;
}
