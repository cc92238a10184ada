// Sums up the faults of balises, loops and radio by the equipment that had them (CCS-026).
import type { Analysis, Entry } from '../../protocol/log/entries.js';

/** The reasons whose detail names the equipment. */
const EQUIPMENT = {
  'balise group': [
    'group-missed', 'group-outside-window', 'group-incomplete', 'group-inconsistent', 'default-telegram',
    'telegram-malformed', 'balise-unreadable', 'group-unexpected', 'group-wrong-direction', 'version-unsupported',
  ],
  'loop': ['loop-silent', 'loop-faulty'],
  'RBC': [
    'call-failed', 'connection-lost', 'rbc-message-refused', 'radio-timeout', 'set-up-too-slow', 'delay-too-long',
    'interruption-too-long', 'losses-too-frequent', 'rbc-version-unsupported',
  ],
};
const KINDS = new Map(Object.entries(EQUIPMENT).flatMap(([kind, reasons]) => reasons.map((reason) => [reason, kind])));

const placeOf = ({ nid_c: country, nid_bg: group, front_m: frontM }: Entry): string =>
  (group === null ? 'before any balise group' : `${frontM} m after group ${country}-${group}`);

function equipmentOf(entry: Entry): string {
  if (entry.reason === 'balise-unreadable') return 'unknown balise';
  return `${KINDS.get(entry.reason)} ${entry.detail >> 14}-${entry.detail & 0x3fff}`;
}

export const tracksideFaults: Analysis = {
  summarise(entries) {
    const faults = new Map<string, { count: number; last: Entry }>();
    for (const entry of entries) {
      if (entry.system !== 'etcs' || entry.event !== 'fault' || !KINDS.has(entry.reason)) continue;
      const key = `${equipmentOf(entry)}: ${entry.reason}`;
      faults.set(key, { count: (faults.get(key)?.count ?? 0) + 1, last: entry });
    }
    const lines = [...faults].sort(([, a], [, b]) => b.count - a.count).map(([key, { count, last }]) =>
      `  ${key}, ${count === 1 ? 'once' : `${count} times, last`} ${placeOf(last)} at ${last.time}`);
    return lines.length === 0 ? [] : ['Trackside faults:', ...lines];
  },
};
