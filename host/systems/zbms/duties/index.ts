// What a ZBMS unit owes beside the duties of all systems. The clauses are those of the standard's version 2.0.
import { dutyGroup } from '../../../judge/duty.js';
import { serviceCurve } from './curves.js';
import { departurePrevention, loopFault, loopTrip, loopWarning, noLoopSpeed } from './departure.js';
import {
  brakeReset, brakeTest, reducedSpeed, rollBack, runaway, shuntingSpeed, standBy, tractionCut,
} from './driving.js';
import { approachSpeed, endOfAuthority, faultyGroup, linking } from './line-data.js';
import { cabLeft, kindOfSupervision, modeChange } from './modes.js';
import { acknowledgement, magnetTrip, passingRecorded, speedCheck, stopIfShunting, trip } from './points.js';
import { changeOver, rackRegime, rackSpeed } from './rack.js';
import { auxiliarySpeed, faultyCrossing, workSite } from './restrictions.js';
import { switchedOutputs, systemBoundary } from './switching.js';
import { recordTold } from './told/index.js';

export const ZBMS_DUTIES = dutyGroup('ZBMS', recordTold, [
  trip, magnetTrip, acknowledgement, speedCheck, stopIfShunting, passingRecorded,
  departurePrevention, loopTrip, loopFault, loopWarning, noLoopSpeed,
  linking, faultyGroup, endOfAuthority, approachSpeed, serviceCurve,
  workSite, auxiliarySpeed, faultyCrossing, reducedSpeed, shuntingSpeed,
  rackRegime, changeOver, rackSpeed,
  rollBack, standBy, tractionCut, runaway,
  modeChange, kindOfSupervision, cabLeft, brakeReset, brakeTest, switchedOutputs, systemBoundary,
]);
