// Holds what `zbms check` says of a network against what a heedless driver does on it.
import { isUnsafe } from '../../host/systems/shared/finding.js';
import { searchHeedless, type Overrun, type Sample } from './heedless.js';
import type { Checked } from './networks.js';

/** The warnings that say that a danger point can be passed. */
const OVERRUN_WARNINGS = ['restart-overrun', 'shunting-overrun', 'departure-if-silent'];

export interface Comparison {
  /** `accepted` has no unsafe finding, and `clean` no warning of an overrun either. */
  verdict: 'refused' | 'accepted' | 'clean';
  cases: number;
  /** Danger points that were passed, by whether the check had warned of that very one. */
  warned: Overrun[];
  missed: Overrun[];
}

export function compare(checked: Checked, sample: Sample): Comparison {
  if (checked.findings.some(isUnsafe)) return { verdict: 'refused', cases: 0, warned: [], missed: [] };
  const warnings = checked.findings.filter(({ rule }) => OVERRUN_WARNINGS.includes(rule));
  const named = new Set(warnings.map(({ signal }) => signal));
  const { cases, overruns } = searchHeedless(checked, sample);
  return {
    verdict: named.size > 0 ? 'accepted' : 'clean',
    cases,
    warned: overruns.filter(({ signal }) => named.has(signal)),
    missed: overruns.filter(({ signal }) => !named.has(signal)),
  };
}
