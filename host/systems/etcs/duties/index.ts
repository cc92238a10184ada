// What an ETCS unit owes beside the duties of all systems. The clauses are those of SUBSET-026 3.4.0 and of CH-TSI.
import { dutyGroup } from '../../../judge/duty.js';
import { faultyGroup, linking, trip } from './balises.js';
import { trackCondition } from './conditions.js';
import {
  nonLeading, rollAway, rollBack, rollForward, serviceBrakeFailed, settingBack, standBy, trainDataChanged, tripBrake,
} from './driving.js';
import { coverLimit, repositioning, shuntingList } from './groups.js';
import { modeChange, override } from './modes.js';
import { levelChange, modeArea, radioContact, textAcknowledged } from './orders.js';
import { brakingDistance, modeSpeed, speedProfile, temporaryRestriction } from './speeds.js';
import {
  emergencyStop, endOfAuthority, levelCrossing, reducedAdhesion, routeSuitability, staffDistance,
} from './stops.js';
import { recordTold } from './told/index.js';

export const ETCS_DUTIES = dutyGroup('ETCS', recordTold, [
  trip, tripBrake, linking, faultyGroup, shuntingList, repositioning, coverLimit,
  endOfAuthority, emergencyStop, radioContact, staffDistance,
  modeSpeed, speedProfile, temporaryRestriction, levelCrossing, routeSuitability, brakingDistance, reducedAdhesion,
  trackCondition, levelChange, modeArea, textAcknowledged, modeChange, override,
  rollAway, rollBack, rollForward, standBy, settingBack, serviceBrakeFailed, nonLeading, trainDataChanged,
]);
