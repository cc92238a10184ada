// What `zbms log` works out from the records. To add an analysis, write its file and list it here.
import { boardFailures } from './board-failures.js';
import { breaches } from './breaches.js';
import { clockJumps } from './clock-jumps.js';
import type { Entry } from './entries.js';
import { overview } from './overview.js';
import { tracksideFaults } from './trackside-faults.js';

export interface Analysis {
  /** Adds to the `notes` of entries. It gets the whole log, so a filter cannot change what it finds. */
  mark?(entries: readonly Entry[]): void;
  /** Lines below the timeline, about the entries that passed the filter. */
  summarise?(entries: readonly Entry[]): string[];
}

export const ANALYSES: readonly Analysis[] = [
  clockJumps,
  boardFailures,
  breaches,
  overview,
  tracksideFaults,
];
