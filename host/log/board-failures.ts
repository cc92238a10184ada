// Says in words why a board stopped its firmware.
import { FAILURE_MEANINGS, Failure } from '../generated/link.js';
import { clause } from '../link/link.js';
import type { Analysis } from './analyses.js';

export const boardFailures: Analysis = {
  mark(entries) {
    for (const { reason, detail, notes } of entries) {
      if (reason === 'trap' && detail !== Failure.None) notes.push(clause(FAILURE_MEANINGS[detail]));
    }
  },
};
