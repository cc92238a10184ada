// How a train may run on in Switzerland once its protection has failed.
import type { FailureTable } from '../../railway/failure-rules.js';

/** SBB operating rule 9.10. */
export const SBB_FAILURE_TABLE: FailureTable = [
  { when: ['unprotected', 'reset-due'], kmh: 0 },
  { when: ['unprotected', 'at-origin'], unless: ['depot-run'], kmh: 0 },
  { when: ['unprotected', 'second-person'], kmh: 80 },
  { when: ['unprotected', 'depot-run'], kmh: 40 },
  { when: ['unprotected'], kmh: 40, to_station: true },
];
