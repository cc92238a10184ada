// How often each event occurred, and what the log lacks.
import type { Analysis } from '../../protocol/log/entries.js';

export const overview: Analysis = {
  summarise(entries) {
    const counts = new Map<string, number>();
    for (const { event } of entries) counts.set(event, (counts.get(event) ?? 0) + 1);
    const dropped = entries.reduce((sum, { reason, detail }) => sum + (reason === 'events-dropped' ? detail : 0), 0);
    const full = entries.find(({ reason }) => reason === 'log-full');
    const lines = [];
    if (counts.size > 0) lines.push(`Events: ${[...counts].map(([event, count]) => `${count} ${event}`).join(', ')}`);
    if (dropped > 0) lines.push(`Not recorded because they came too fast: ${dropped}`);
    if (full) lines.push(`The memory was full at ${full.time}; routine records are missing while it stayed so`);
    return lines;
  },
};
