// All that the rest of the host knows of a train-protection system. A command refuses a system without its part.
import type { DutyGroup } from '../../judge/duty.js';
import type { Rules } from '../../judge/rules.js';
import type { Analysis } from '../../protocol/log/entries.js';
import type { Payloads } from '../../protocol/telegram/payloads.js';
import type { SystemName } from '../../railway/additions.js';
import type { Consist } from '../../railway/consist.js';
import type { Line } from '../../railway/line.js';
import type { ScenarioInput, SystemKeys } from '../../railway/scenario.js';
import type { Vehicle } from '../../railway/vehicle.js';
import type { SystemRun, SystemSimulation } from '../../simulator/system.js';
import { World } from '../../simulator/world.js';
import type { Bench } from './bench.js';
import type { CurveSystem } from './curves.js';
import type { CabEquipment } from './display/equipment.js';
import type { Recipe } from './generator/recipe.js';
import type { LineCheck } from './line-check.js';
import type { SearchPlan } from './search/search-plan.js';
import type { FullTables, ReferencePlaces } from './workloads.js';

export interface SystemDescriptor<Run extends SystemRun = SystemRun> extends SystemSimulation {
  /** As in a scenario's `system`. */
  readonly name: SystemName;
  /** What it adds to vehicle, line and scenario files. */
  readonly keys: SystemKeys;
  /** Its layouts of packet 44. */
  readonly payloads?: Payloads;
  /** Lays the trackside of one run, and gives the driver the system's procedures. */
  start(world: World): Run;
  /** What the duties of all systems must know of this one. */
  rules(world: World, run: Run): Rules;
  /** What its unit owes beside those. */
  readonly duties: readonly DutyGroup<Run>[];
  /** How `zbms campaign` makes its runs. */
  readonly recipe: Recipe;
  /** Its small lines, borders and operations in `zbms campaign --exhaustive`. */
  readonly search: SearchPlan;
  /** Its display and switches in `zbms cab`. */
  readonly cab: CabEquipment<Run>;
  /** What the reference line of `zbms profile` needs, so that the unit is sent as much of it at once as can be. */
  referenceEquipment?(places: ReferencePlaces): Partial<ScenarioInput['line']>;
  /** For `zbms profile --tables`. */
  readonly fullTables?: FullTables;
  /** For `zbms curves`. */
  curves?(consist: Consist, line: Line): CurveSystem;
  /** For `zbms check`. */
  checkLine?(line: Line, trains: readonly [Consist, ...Consist[]], bench: Bench): LineCheck;
  /** For `zbms categories`: what the unit makes of each input of train data. */
  trainDataTable?(vehicle: Vehicle, bench: Bench, listsAll: boolean): object[];
  /** For `zbms log`. */
  readonly logAnalysis?: Analysis;
}
