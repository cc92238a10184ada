// The rules for running on with failed protection, and their section of the configuration.
import { kmhToMmS } from '../base/units.js';
import { Section } from '../generated/configuration.js';
import { CIRCUMSTANCE_WORDS, FailureSettings, NO_SPEED_LIMIT } from '../generated/failed-protection.js';
import type { Message } from '../protocol/frames/messages.js';
import type { Rule } from './failure-keys.js';
import type { Vehicle } from './vehicle.js';

/** A railway's rules, of which the first that fits holds. A vehicle file can give its own. */
export type FailureTable = readonly (Pick<Rule, 'when'> & Partial<Rule>)[];

const maskOf = (words: readonly string[] = []): number => Object.entries(CIRCUMSTANCE_WORDS)
  .reduce((mask, [bit, word]) => (words.includes(word) ? mask | Number(bit) : mask), 0);

/** A rule with its circumstances as `Circumstance` bits. */
export interface PackedRule { when: number; unless: number; kmh: number; toStation: boolean }

export function failureRules(vehicle: Vehicle, table: FailureTable): PackedRule[] {
  return (vehicle.failed_protection.rules ?? table).map(({ when, unless, kmh, to_station }) => ({
    when: maskOf(when), unless: maskOf(unless), kmh: kmh ?? Infinity, toStation: to_station ?? false,
  }));
}

export function failureSection(vehicle: Vehicle, table: FailureTable): Message {
  const rules = failureRules(vehicle, table);
  const settings = new FailureSettings();
  settings.warningToleranceMmS = kmhToMmS(vehicle.failed_protection.warning_tolerance_kmh);
  settings.emergencyToleranceMmS = kmhToMmS(vehicle.failed_protection.emergency_tolerance_kmh);
  settings.ruleCount = rules.length;
  rules.forEach(({ when, unless, kmh, toStation }, index) => Object.assign(settings.rules(index), {
    when, unless, toStation: Number(toStation), speedMmS: Math.min(kmhToMmS(kmh), NO_SPEED_LIMIT),
  }));
  return { type: Section.FailedProtection, channel: 0, payload: settings.bytes };
}
