// What an SCMT or SSC unit owes beside the duties of all systems. The clauses are those of RFI's annexes 4 and 5.
import { dutyGroup } from '../../../judge/duty.js';
import { failureDutiesWith } from '../../shared/duties/failed-protection.js';
import { RADIO_DUTIES } from '../../shared/duties/radio.js';
import { banked, modeChange, rollBack, runaway, standBy, tractionCut, vigilance } from './driving.js';
import { exclusion, neverTrapped, noMorePoints, rscActive } from './failures.js';
import { codeAcknowledged, codeEndsAtStop, codeShown, codeSpeed, rscSwitch } from './rsc.js';
import { recordFailures, recordTold } from './told.js';
import {
  lossNeverGrants, lossShown, lostPoint, onSight, rearm, sightOutlasts, toldLimit, toldStop, trip, unequippedSpeed,
} from './track.js';

const OWN_DUTIES = dutyGroup('SCMT and SSC', recordTold, [
  trip, lostPoint, lossShown, rearm, toldLimit, toldStop, unequippedSpeed, banked,
  onSight, lossNeverGrants, sightOutlasts,
  codeShown, codeSpeed, codeAcknowledged, codeEndsAtStop, rscSwitch,
  vigilance, rollBack, standBy, runaway, tractionCut, modeChange,
  exclusion, neverTrapped, noMorePoints, rscActive,
]);

export const ITALY_DUTIES = [OWN_DUTIES, failureDutiesWith(recordFailures), RADIO_DUTIES];
