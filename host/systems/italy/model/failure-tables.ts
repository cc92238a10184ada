// How a train may run on in Italy once its protection has failed.
import type { FailureTable } from '../../../railway/failure-rules.js';

/** Annex 4, section 7. */
const SCMT_FAILURE_TABLE: FailureTable = [
  { when: ['unprotected', 'no-vigilance'], unless: ['second-person'], kmh: 50, to_station: true },
  { when: ['unprotected', 'no-rsc'], unless: ['second-person'], kmh: 50 },
  { when: ['unprotected'], unless: ['second-person'], kmh: 100 },
  { when: ['no-rsc'], kmh: 150 },
];

/** Annex 5, sections 9 and 10. */
const SSC_FAILURE_TABLE: FailureTable = [
  { when: ['unprotected', 'second-person'] },
  { when: ['unprotected', 'no-vigilance'], kmh: 50, to_station: true },
  { when: ['unprotected', 'by-order'], kmh: 100 },
  { when: ['unprotected'], kmh: 50 },
];

export const FAILURE_TABLES = { scmt: SCMT_FAILURE_TABLE, ssc: SSC_FAILURE_TABLE };
