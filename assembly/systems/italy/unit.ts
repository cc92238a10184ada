// One cycle of the SCMT or SSC unit: read the inputs, locate the train, update the track data, apply the rules,
// supervise the speed, write the outputs. Numbers in comments under systems/italy are annex and section of RFI's
// operating rules: annex 4 is SCMT and annex 5 is SSC.
import { ConfigurationHeader } from '../../generated/configuration';
import { Reason } from '../../generated/events';
import { Cab, Lamp, Mode, Output, System } from '../../generated/frames';
import { ItalyReason } from '../../generated/italy';
import { groups } from '../../odometry/group-reader';
import { clock } from '../../io/clock';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { failedProtection } from '../../supervision/failed-protection';
import { NO_CURVE, ceiling, monitor } from '../../supervision/monitor';
import { profile } from '../../supervision/profile';
import { reactions } from '../../supervision/reactions';
import { ChangeOfCabs, cabs } from '../../unit/cabs';
import { OS, SR, Shared, TRAIN_RUN, modes } from '../../unit/mode-machine';
import { protect, showFailure } from '../../unit/protection';
import { rollAway } from '../../unit/roll-away';
import { runaway } from '../../unit/runaway';
import { brake } from './brake';
import { canRearm, readControls } from './controls';
import { Extent, exclusion } from './exclusion';
import { failure } from './failure';
import { forgetKeptState, restoreKeptState, storeKeptState } from './kept-state';
import { requestMode, settleMode } from './modes';
import { readPoints } from './points';
import { Request } from './requests';
import { restart } from './restart';
import { rsc } from './rsc';
import { forgetSettings, isSsc, loadSettings, setLimit, settings } from './settings';
import { trackData } from './track-data';
import { trainData, trainNumber } from './train-data';
import { vigilance } from './vigilance';

/** The text "SF" as bytes, the first character lowest. */
const SYSTEM_FAULT_TEXT: u32 = 0x4653;
/** "OS", while the mode is UN and so does not say it. */
const ON_SIGHT_TEXT: u32 = 0x534f;
const ON_SIGHT = SR | OS;

function readCab(): void {
  // The first cycle is spent in SL.
  if (clock.elapsedUs != 0 && cabs.follow(TRAIN_RUN, ChangeOfCabs.AtOnce)) brake.toStandstill(Reason.CabClosed);
  inline.always(settleMode());
  readControls();
}

function guardRollAway(): void {
  if (reactions.isEmergencyBraking) rollAway.restart();
  const reason = rollAway.judge(settings.movementMm, settings.movementMm);
  if (reason != Reason.None) brake.toStandstill(reason);
  runaway.supervise(settings.movementMm);
}

/** The limit that holds wherever the train is. */
function ceilingMmS(): i32 {
  let speedMmS = min(trainData.maxSpeedMmS, rsc.limitMmS());
  if (failure.isDeaf) speedMmS = min(speedMmS, failure.limitMmS());
  if (trainData.isBanked && trackData.isPastBankingEnd) trainData.endBanking();
  if (trainData.isBanked) speedMmS = min(speedMmS, settings.bankedMmS);
  const isOnSight = modes.isIn(ON_SIGHT) || restart.isOnSight || exclusion.extent == Extent.Signal;
  if (isOnSight) return min(speedMmS, settings.onSightMmS);
  const isUnfitted = modes.current == Mode.UN && !exclusion.isInForce && !failure.isDeaf && !rsc.hasCode;
  return isUnfitted ? min(speedMmS, settings.unfittedMmS) : speedMmS;
}

function superviseTrain(): void {
  vigilance.supervise();
  rsc.supervise();
  if (rsc.hasOpened) trackData.noteOpeningCode(rsc.code);
  if (rsc.hasCode && modes.current == Mode.OS) requestMode(Request.Code, ItalyReason.CodeChanged);
  profile.refresh();
  setLimit(ceiling, ceilingMmS());
  failure.report();
  monitor.check();
  brake.respond(monitor.exceeded, monitor.reason);
}

function writeCab(): void {
  if (modes.current == Mode.SB) trainData.showEntry();
  if (modes.current == Mode.FS) output.lamps |= Lamp.Protection;
  if (!exclusion.readsPoints) output.lamps |= Lamp.Excluded;
  if (odometer.hasFailedSensor) output.lamps |= Lamp.Fault;
  if (canRearm()) output.lamps |= Lamp.Rearm;
  failure.writeOutputs();
  trackData.writeOutputs();
  if (restart.isRequired && modes.isIn(TRAIN_RUN)) restart.writeOutputs(modes.isIn(ON_SIGHT));
  if (restart.isOnSight && modes.current == Mode.UN) store<u32>(output.textAddress, ON_SIGHT_TEXT);
  rsc.writeOutputs();
  vigilance.writeOutputs();
}

@unmanaged
export class ItalyUnit {
  get system(): System {
    return isSsc() ? System.Ssc : System.Scmt;
  }

  /** For the cab radio. */
  get trainNumber(): i32 {
    return trainNumber();
  }

  get isSupervising(): bool {
    return modes.isIn(TRAIN_RUN);
  }

  forget(): void {
    cabs.forget();
    zero(position);
    forgetSettings();
    trainData.beginEntry();
    brake.forget();
    runaway.forget();
    forgetKeptState();
    groups.powerOn();
  }

  powerOn(configuration: ConfigurationHeader): bool {
    if (!loadSettings(configuration)) return false;
    odometer.powerOn();
    position.face(Cab.A);
    profile.clear(settings.unknownGradientPpm);
    requestMode(Shared.PowerOn, Reason.PowerOn);
    restoreKeptState();
    return true;
  }

  step(): void {
    protect<ItalyUnit>(this);
    storeKeptState();
  }

  settleMode(): void {
    settleMode();
  }

  applyRules(): void {
    readCab();
    if (modes.isIn(TRAIN_RUN)) exclusion.supervise();
    inline.always(settleMode());
    readPoints();
    failedProtection.isExcluded = exclusion.isByOrder;
    guardRollAway();
    if (modes.isIn(TRAIN_RUN)) superviseTrain();
    else brake.respond(NO_CURVE, Reason.None);
    this.writeOutputs();
  }

  private writeOutputs(): void {
    output.mode = modes.current;
    output.activeCab = cabs.active;
    reactions.writeOutputs();
    if (modes.current == Mode.SB) output.outputs &= ~Output.TractionAllowed;
    writeCab();
  }

  showSystemFault(reason: i32, isInputIntact: bool): void {
    if (showFailure<ItalyUnit>(this, reason, isInputIntact)) store<u32>(output.textAddress, SYSTEM_FAULT_TEXT);
    else storeKeptState();
  }
}

export const unit = changetype<ItalyUnit>(memory.data(1));
