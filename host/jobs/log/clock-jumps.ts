// Marks where the calendar clock was set or restarted, since times on either side cannot be compared.
import type { Analysis, Entry } from '../../protocol/log/entries.js';

/** The calendar counts whole seconds, and its crystal is not that of the uptime. */
const TOLERANCE_S = 2;
const DRIFT = 0.001;

function jumpS(before: Entry, entry: Entry): number {
  const calendarS = (Date.parse(entry.time) - Date.parse(before.time)) / 1000;
  const runningS = entry.uptime_s - before.uptime_s;
  // Any time may pass while the unit is off, but not less than none.
  if (runningS < 0 || entry.uptime_s === 0) return Math.min(calendarS, 0);
  const differenceS = calendarS - runningS;
  return Math.abs(differenceS) > TOLERANCE_S + runningS * DRIFT ? Math.round(differenceS) : 0;
}

export const clockJumps: Analysis = {
  mark(entries) {
    entries.forEach((entry, index) => {
      const seconds = jumpS(entries[index - 1] ?? entry, entry);
      if (seconds === 0) return;
      entry.notes.push(`the clock jumped ${seconds < 0 ? 'back' : 'ahead'} by ${Math.abs(seconds)} s`);
    });
  },
};
