// Marks each breach of the rules for running on with failed protection.
import type { Analysis, Entry } from '../../protocol/log/entries.js';

const BANS: Readonly<Record<string, string>> = {
  'departure-forbidden': 'left although the protection had failed',
  'reset-omitted': 'ran on without a reset',
  'beyond-station': 'ran on from the first suitable station',
};

/** An overspeed ends with a record of its own, unless the unit lost power first. */
function endOf(entries: readonly Entry[], index: number): Entry | undefined {
  for (let later = index + 1; later < entries.length; later++) {
    const entry = entries[later] as Entry;
    if (entry.reason === 'breach-ended') return entry;
    if (entry.reason === 'power-on' || entry.reason === 'failure-limit-exceeded') break;
  }
  return undefined;
}

function describe(entry: Entry, end: Entry | undefined): string {
  const extent = end ? `, up to ${end.detail} km/h for ${Math.round(end.uptime_s - entry.uptime_s)} s` : '';
  return `above ${entry.detail} km/h${extent}`;
}

export const breaches: Analysis = {
  mark(entries) {
    entries.forEach((entry, index) => {
      if (entry.event !== 'breach') return;
      const what = BANS[entry.reason] ?? describe(entry, endOf(entries, index));
      entry.notes.push(`breach${entry.mode === 'IS' ? ' in isolation' : ''}: ${what}`);
    });
  },

  summarise(entries) {
    const count = entries.filter(({ event }) => event === 'breach').length;
    return count === 0 ? [] : [`${count} ${count === 1 ? 'breach' : 'breaches'} of the rules for failed protection`];
  },
};
