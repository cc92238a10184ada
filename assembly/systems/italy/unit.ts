// One cycle of the SCMT or SSC unit: read the inputs, locate the train, update the track data, apply the rules,
// supervise the speed, write the outputs. Numbers in comments under systems/italy are annex and section of RFI's
// operating rules: annex 4 is SCMT and annex 5 is SSC.
import { ConfigurationHeader } from '../../generated/configuration';
import { Reason } from '../../generated/events';
import { Cab, Lamp, Mode, Output, System } from '../../generated/frames';
import { ItalyReason, RscCode } from '../../generated/italy';
import { groups } from '../../odometry/group-reader';
import { clock } from '../../io/clock';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { protect, showFailure } from '../../unit/own-mode-protection';
import { failedProtection } from '../../supervision/failed-protection';
import { NO_CURVE, ceiling, monitor } from '../../supervision/monitor';
import { profile } from '../../supervision/profile';
import { reactions } from '../../supervision/reactions';
import { brake } from './brake';
import { canRearm, readControls } from './controls';
import { Extent, exclusion } from './exclusion';
import { modes } from './modes';
import { readPoints } from './points';
import { restart } from './restart';
import { rsc } from './rsc';
import { forgetSettings, isSsc, limitOf, loadSettings, settings } from './settings';
import { trackData } from './track-data';
import { trainData, trainNumber } from './train-data';
import { vigilance } from './vigilance';

/** "SF" as it lies in the frame. */
const SYSTEM_FAULT_TEXT: u32 = 0x4653;

/** The limit that holds wherever the train is. */
function ceilingMmS(): i32 {
  let speedMmS = min(trainData.maxSpeedMmS, rsc.limitMmS());
  if (trainData.isBanked) speedMmS = min(speedMmS, settings.bankedMmS);
  if (modes.isOnSight || exclusion.extent == Extent.Signal) return min(speedMmS, settings.onSightMmS);
  const isUnfitted = modes.mode == Mode.UN && exclusion.extent == Extent.None && !rsc.hasCode;
  return isUnfitted ? min(speedMmS, settings.unfittedMmS) : speedMmS;
}

function superviseTrain(): void {
  vigilance.supervise();
  rsc.supervise();
  if (rsc.hasOpened) trackData.isOpenByCode = true;
  if (rsc.hasOpened && rsc.code >= RscCode.Code270) trackData.liftRelease();
  if (rsc.hasCode && restart.endsWithCode && modes.mode == Mode.OS) modes.enter(Mode.FS, ItalyReason.CodeChanged);
  profile.refresh();
  ceiling.lift();
  ceiling.lowerTo(limitOf(ceilingMmS()));
  monitor.check();
  brake.respond(monitor.exceeded, monitor.reason);
}

function writeCab(): void {
  if (modes.mode == Mode.SB) trainData.showEntry();
  if (modes.mode == Mode.FS) output.lamps |= Lamp.Protection;
  if (!exclusion.readsPoints) output.lamps |= Lamp.Excluded;
  if (odometer.hasFailedSensor) output.lamps |= Lamp.Fault;
  if (canRearm()) output.lamps |= Lamp.Rearm;
  trackData.writeOutputs();
  restart.writeOutputs(modes.isOnSight);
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

  get mode(): Mode {
    return modes.mode;
  }

  set mode(mode: Mode) {
    modes.mode = mode;
  }

  get isSupervising(): bool {
    return modes.isTrainRun;
  }

  forget(): void {
    zero(modes);
    zero(position);
    forgetSettings();
    trainData.beginEntry();
    brake.forget();
    groups.powerOn();
  }

  powerOn(configuration: ConfigurationHeader): bool {
    if (!loadSettings(configuration)) return false;
    odometer.powerOn();
    position.face(Cab.A);
    profile.clear(settings.unknownGradientPpm);
    modes.endService(Mode.SL, Reason.PowerOn);
    return true;
  }

  step(): void {
    protect<ItalyUnit>(this);
  }

  applyRules(): void {
    // The first cycle is spent in SL.
    if (clock.elapsedUs != 0) modes.followCabs();
    readControls();
    if (modes.isTrainRun) exclusion.supervise();
    readPoints();
    failedProtection.isExcluded = exclusion.isByOrder;
    modes.guardMovement();
    if (modes.isTrainRun) superviseTrain();
    else brake.respond(NO_CURVE, Reason.None);
    this.writeOutputs();
  }

  private writeOutputs(): void {
    output.mode = modes.mode;
    output.activeCab = modes.cab;
    reactions.writeOutputs();
    if (modes.mode == Mode.SB) output.outputs &= ~Output.TractionAllowed;
    writeCab();
  }

  showSystemFault(reason: i32, isInputIntact: bool): void {
    if (showFailure<ItalyUnit>(this, reason, isInputIntact)) store<u32>(output.textAddress, SYSTEM_FAULT_TEXT);
  }
}

export const unit = changetype<ItalyUnit>(memory.data(1));
