// What became of one scenario file.
import type { InputError } from '../../base/errors.js';
import type { Markup } from '../pages/html.js';
import type { RunResult } from './play.js';

export interface Finished {
  file: string;
  result: RunResult;
  /** Wall-clock time of the run. */
  seconds: number;
  /** Its part of the report, if one was asked for. */
  section?: Markup;
}

export type Outcome = Finished | { file: string; error: InputError };

export const hasPassed = (outcome: Outcome): boolean => 'result' in outcome && outcome.result.passed;

export function tally(outcomes: readonly Outcome[]): string {
  const passed = outcomes.filter(hasPassed).length;
  const refused = outcomes.filter((outcome) => 'error' in outcome).length;
  const failed = outcomes.length - passed - refused;
  const rest = refused > 0 ? `, ${refused} with bad input` : '';
  return `${outcomes.length} scenarios: ${passed} passed, ${failed} failed${rest}`;
}
