// Each railway's rules for running on with failed protection, and their section of the configuration.
import type { Message } from '../frames/messages.js';
import { Section } from '../generated/configuration.js';
import { CIRCUMSTANCE_WORDS, FailureSettings, NO_SPEED_LIMIT } from '../generated/failed-protection.js';
import type { SystemName } from '../model/scenario.js';
import type { Vehicle } from '../model/vehicle.js';
import { kmhToMmS } from '../units.js';
import type { Rule } from './schema.js';

type Row = Pick<Rule, 'when'> & Partial<Rule>;

/** SBB operating rule 9.10. */
const SBB: Row[] = [
  { when: ['unprotected', 'reset-due'], kmh: 0 },
  { when: ['unprotected', 'at-origin'], unless: ['depot-run'], kmh: 0 },
  { when: ['unprotected', 'second-person'], kmh: 80 },
  { when: ['unprotected', 'depot-run'], kmh: 40 },
  { when: ['unprotected'], kmh: 40, to_station: true },
];

/** Annex 4, section 7. */
const SCMT: Row[] = [
  { when: ['unprotected', 'no-vigilance'], unless: ['second-person'], kmh: 50, to_station: true },
  { when: ['unprotected', 'no-rsc'], unless: ['second-person'], kmh: 50 },
  { when: ['unprotected'], unless: ['second-person'], kmh: 100 },
  { when: ['no-rsc'], kmh: 150 },
];

/** Annex 5, sections 9 and 10. */
const SSC: Row[] = [
  { when: ['unprotected', 'second-person'] },
  { when: ['unprotected', 'no-vigilance'], kmh: 50, to_station: true },
  { when: ['unprotected', 'by-order'], kmh: 100 },
  { when: ['unprotected'], kmh: 50 },
];

const TABLES: Record<SystemName, Row[]> = { zbms: SBB, etcs: SBB, scmt: SCMT, ssc: SSC };

const maskOf = (words: readonly string[] = []): number => Object.entries(CIRCUMSTANCE_WORDS)
  .reduce((mask, [bit, word]) => (words.includes(word) ? mask | Number(bit) : mask), 0);

/** A rule with its circumstances as `Circumstance` bits. */
export interface PackedRule { when: number; unless: number; kmh: number; toStation: boolean }

export function failureRules(vehicle: Vehicle, system: SystemName): PackedRule[] {
  return (vehicle.failed_protection.rules ?? TABLES[system]).map(({ when, unless, kmh, to_station }) => ({
    when: maskOf(when), unless: maskOf(unless), kmh: kmh ?? Infinity, toStation: to_station ?? false,
  }));
}

export function failureSection(vehicle: Vehicle, system: SystemName): Message {
  const rules = failureRules(vehicle, system);
  const settings = new FailureSettings();
  settings.warningToleranceMmS = kmhToMmS(vehicle.failed_protection.warning_tolerance_kmh);
  settings.emergencyToleranceMmS = kmhToMmS(vehicle.failed_protection.emergency_tolerance_kmh);
  settings.ruleCount = rules.length;
  rules.forEach(({ when, unless, kmh, toStation }, index) => Object.assign(settings.rules(index), {
    when, unless, toStation: Number(toStation), speedMmS: Math.min(kmhToMmS(kmh), NO_SPEED_LIMIT),
  }));
  return { type: Section.FailedProtection, channel: 0, payload: settings.bytes };
}
