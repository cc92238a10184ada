// What the judge found in one run.
import { positionText } from '../railway/kilometres.js';
import type { Moment } from '../simulator/world.js';

export type CheckerName = 'duty' | 'protection' | 'position' | 'brake-release' | 'telegram' | 'careful-driver' | 'trap';

/** Why a run may break a rule without the unit being at fault. There are no others. */
export const EXEMPTIONS = [
  'shunting', 'staff-responsible', 'isolation', 'point-supervision', 'manual-release',
  'late-signal', 'weak-emergency-brake', 'hidden-slip', 'not-leading',
] as const;
export type Exemption = (typeof EXEMPTIONS)[number];

export interface Violation extends Moment {
  checker: CheckerName;
  /** The name of the duty, or the way in which it was broken. */
  rule: string;
  message: string;
}

export function describeViolation({ checker, rule, message, time_s, position_m, position_km }: Violation): string {
  const broken = checker === 'duty' ? `duty ${rule}` : `${checker} checker`;
  return `${broken}, at ${time_s.toFixed(2)} s and ${positionText(position_m, position_km)}: ${message}`;
}

export class Findings {
  /** The first of each duty, and of each other checker. */
  readonly violations: Violation[] = [];
  /** Those without which the run would have had a violation. */
  readonly exemptions = new Set<Exemption>();

  constructor(private readonly now: () => Moment) {}

  report(checker: CheckerName, rule: string, message: () => string, exemption?: Exemption): void {
    if (exemption) this.exemptions.add(exemption);
    else if (!this.violations.some((other) =>
      other.checker === checker && (checker !== 'duty' || other.rule === rule))) {
      this.violations.push({ checker, rule, message: message(), ...this.now() });
    }
  }
}
