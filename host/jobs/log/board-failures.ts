// Says in words why a board stopped its firmware.
import { FAILURE_MEANINGS, Failure } from '../../generated/link.js';
import type { Analysis } from '../../protocol/log/entries.js';
import { clause } from '../../targets/link/link.js';

export const boardFailures: Analysis = {
  mark(entries) {
    for (const { reason, detail, notes } of entries) {
      if (reason === 'trap' && detail !== Failure.None) notes.push(clause(FAILURE_MEANINGS[detail]));
    }
  },
};
