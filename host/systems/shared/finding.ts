// One thing that `zbms check` has to say about a line.
import { roundTo } from '../../base/units.js';
import type { Consist } from '../../railway/consist.js';

/** `unsafe`: a train can come to harm, or a rule of the standard is broken. `warning`: it is safe but impaired. */
export type Severity = 'unsafe' | 'warning';

/** The names are those of `zbms check --json`. */
export interface Finding {
  severity: Severity;
  at_m: number;
  /** In results, on a line that is tied to the railway's kilometres. */
  at_km?: number;
  /** A stable word for the kind of finding. */
  rule: string;
  /** Why, and then what would mend it. */
  message: string;
  /** The signal or buffer stop that it is about, if any. */
  signal?: string;
}

export function finding(severity: Severity, rule: string, atM: number, why: string, remedy: string): Finding {
  return { severity, at_m: roundTo(atM, 1), rule, message: `${why}. ${remedy}.` };
}

export function trainName({ vehicle, brakeModelIndex }: Consist): string {
  const models = vehicle.brake_models;
  return models.length > 1 ? `${vehicle.name} (${models[brakeModelIndex]?.name})` : vehicle.name;
}

export const metres = (valueM: number): string => `${roundTo(valueM, 1)} m`;

export const isUnsafe = ({ severity }: Finding): boolean => severity === 'unsafe';

/** Remedies of which any one will do, as a sentence. */
export function anyOf(remedies: readonly string[]): string {
  const text = remedies.length > 1 ? `${remedies.slice(0, -1).join(', ')}, or ${remedies.at(-1)}` : remedies.join();
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The ways through a network share most of their track, and so find the same. */
export const distinct = (findings: readonly Finding[]): Finding[] =>
  [...new Map(findings.map((one) => [`${one.rule} ${one.at_m} ${one.message}`, one])).values()];
