// Takes away from a scenario all that its violation does not need.
import { InputError } from '../../base/errors.js';
import type { Violation } from '../../judge/findings.js';
import type { ScenarioInput } from '../../railway/scenario.js';
import { scenarioSchema } from '../../systems/schemas.js';
import { isApproved } from './generate.js';
import { runTrial } from './trial.js';
import { nameOf } from './violations.js';

const MOST_TRIES = 400;
/** The front starts this far before the violation, if that still shows it. */
const RUN_UPS_M = [300, 1000, 2500];
const KEPT_KEYS = ['name', 'expect', 'max_time_s', 'system'];

type Path = readonly (string | number)[];
type Container = Record<string | number, unknown>;

function edited(scenario: ScenarioInput, path: Path, edit: (container: Container) => void): ScenarioInput {
  const copy = structuredClone(scenario);
  edit(path.reduce<Container>((container, key) => container[key] as Container, copy));
  return copy;
}

export interface Shrunk { scenario: ScenarioInput; violation: Violation }

class Shrinker implements Shrunk {
  private tries = 0;

  constructor(public scenario: ScenarioInput, public violation: Violation) {}

  /** Keeps the candidate if it is still a sound scenario that breaks the same rule in the same mode. */
  private attempt(candidate: ScenarioInput): boolean {
    const { data } = scenarioSchema.safeParse(candidate);
    if (!data || this.tries >= MOST_TRIES || !isApproved(data)) return false;
    this.tries++;
    try {
      const max_time_s = Math.min(data.max_time_s, this.violation.time_s * 1.5 + 120);
      const same = runTrial({ ...data, max_time_s }).violations
        .find((found) => nameOf(found) === nameOf(this.violation));
      if (same) [this.scenario, this.violation] = [candidate, same];
      return same !== undefined;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private at(path: Path): unknown {
    return path.reduce<unknown>((container, key) => (container as Container | undefined)?.[key], this.scenario);
  }

  /** Halves first, then ever smaller pieces. */
  dropRows(...path: Path): void {
    const length = (): number => (this.at(path) as unknown[] | undefined)?.length ?? 0;
    for (let size = length(); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
      for (let from = length() - size; from > -size && length() > 0; from -= size) {
        const [first, count] = [Math.max(0, from), size + Math.min(0, from)];
        this.attempt(edited(this.scenario, path, (rows) => (rows as unknown as unknown[]).splice(first, count)));
      }
    }
  }

  dropKeys(...path: Path): void {
    for (const key of Object.keys(this.at(path) ?? {}).filter((name) => !KEPT_KEYS.includes(name))) {
      this.attempt(edited(this.scenario, path, (container) => Reflect.deleteProperty(container, key)));
    }
  }

  startCloser(): void {
    const { start } = this.scenario;
    const sign = start?.direction === 'down' ? -1 : 1;
    RUN_UPS_M.map((runUpM) => Math.round(this.violation.position_m - sign * runUpM))
      .filter((atM) => sign * atM > sign * (start?.at_m ?? sign * Infinity))
      .some((at_m) => this.attempt({ ...this.scenario, start: { ...start, at_m } }));
  }
}

export function shrink(scenario: ScenarioInput, violation: Violation): Shrunk {
  const shrinker = new Shrinker(scenario, violation);
  for (let round = 0; round < 2; round++) {
    shrinker.startCloser();
    shrinker.dropRows('events');
    for (const path of [[], ['line'], ['vehicle'], ['start']]) shrinker.dropKeys(...path);
    for (const [key, value] of Object.entries(shrinker.scenario.line)) {
      if (Array.isArray(value)) shrinker.dropRows('line', key);
    }
  }
  shrinker.dropRows('vehicle', 'brake_models');
  return { scenario: shrinker.scenario, violation: shrinker.violation };
}
