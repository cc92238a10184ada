// What the campaign and the search both do with the violations that they find.
import type { Violation } from '../../judge/findings.js';

/** Further violations of the same rule keep their whole scenario. */
const SHRUNK_PER_RULE = 2;

/** The same for every run that goes wrong in the same way, wherever and whenever it does. */
export const nameOf = ({ checker, rule, mode }: Violation): string => `${checker} ${rule} in ${mode}`;

export function isWorthShrinking(all: readonly Violation[], index: number): boolean {
  const { checker, rule } = all[index] as Violation;
  const alike = all.slice(0, index).filter((other) => other.checker === checker && other.rule === rule);
  return alike.length < SHRUNK_PER_RULE;
}
