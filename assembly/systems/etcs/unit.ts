// One cycle of the ETCS unit: read the inputs, locate the train, update the track data, settle the mode, supervise,
// write the outputs. Bare numbers in comments under systems/etcs are clauses of SUBSET-026 3.4.0, and CCS-nnn are the
// Swiss national rules.
import { ConfigurationHeader, Section } from '../../generated/configuration';
import { ETCS_SETTINGS_BYTES, EtcsSettings, Level } from '../../generated/etcs';
import { Juridical, Mode, System } from '../../generated/frames';
import { groups } from '../../odometry/group-reader';
import { loadSection } from '../../io/configuration';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { protect, showFailure } from '../../unit/own-mode-protection';
import { failedProtection, failureLimit } from '../../supervision/failed-protection';
import { UNLIMITED_MM_S } from '../../supervision/kinematics';
import { ceiling } from '../../supervision/monitor';
import { profile } from '../../supervision/profile';
import { brakes } from './brakes';
import { kmhToMmS, withMargins } from './curves/margins';
import { desk } from './desk';
import { display } from './display';
import { readDriver } from './driver';
import { mission, trainRunningNumber } from './mission';
import { modes } from './modes';
import { movement } from './movement';
import { nationalLink } from './national-link';
import { RUNNING, onboard } from './onboard';
import { overriding } from './override';
import { quality } from './radio/quality';
import { readRadio } from './radio/receive';
import { reports } from './radio/reports';
import { sendDueMessages } from './radio/send';
import { sessions } from './radio/sessions';
import { transitionBuffer } from './radio/transition-buffer';
import { settings } from './settings';
import { shownSpeeds } from './shown-speeds';
import { speedMonitoring } from './speed-monitoring';
import { authority } from './track/authority';
import { readBalises } from './track/balises';
import { gradientProfile } from './track/gradient-profile';
import { levels } from './track/levels';
import { readLoop } from './track/loops';
import { national, nationalChanges } from './track/national-values';
import { reversing } from './track/reversing';
import { updateTexts } from './track/texts';
import { inForce, trainData } from './train-data';
import { wording } from './wording';

const SUPERVISING = RUNNING | (1 << Mode.SH) | (1 << Mode.RV);

/** 3.11.7 */
function modeSpeedMmS(): i32 {
  if (modes.profileMmS >= 0) return modes.profileMmS;
  switch (onboard.mode) {
    case Mode.SH: return national.shuntingMmS;
    case Mode.SR: return national.staffResponsibleMmS;
    case Mode.UN: return national.unfittedMmS;
    case Mode.RV: return reversing.speedMmS;
    default: return UNLIMITED_MM_S;
  }
}

function superviseSpeed(): void {
  let speedMmS = modeSpeedMmS();
  if (trainData.isValid) speedMmS = min(speedMmS, kmhToMmS(inForce.maxSpeedKmh));
  if (overriding.isActive) speedMmS = min(speedMmS, national.overrideMmS);
  ceiling.lift();
  ceiling.lowerTo(withMargins(speedMmS));
  if (failedProtection.isActive) ceiling.lowerTo(failureLimit);
  speedMonitoring.check(onboard.isIn(RUNNING));
  speedMonitoring.react();
}

function readTrack(): void {
  readBalises();
  readLoop();
  levels.update();
  readRadio();
  nationalChanges.update();
  if (nationalChanges.haveChanged) {
    nationalChanges.haveChanged = false;
    trainData.deriveBrakes();
    authority.touch();
  }
  sessions.update();
  authority.update();
}

@unmanaged
export class EtcsUnit {
  get system(): System {
    return System.Etcs;
  }

  /** CCS-032: the cab radio registers with this. */
  get trainNumber(): i32 {
    return trainRunningNumber();
  }

  get mode(): Mode {
    return onboard.mode;
  }

  set mode(mode: Mode) {
    onboard.mode = mode;
  }

  get isSupervising(): bool {
    return onboard.isIn(SUPERVISING);
  }

  forget(): void {
    zero(onboard);
    zero(position);
    zero(speedMonitoring);
    zero(shownSpeeds);
    groups.powerOn();
    brakes.forget();
    nationalChanges.forget();
    transitionBuffer.forget();
    display.refreshNow();
  }

  powerOn(configuration: ConfigurationHeader): bool {
    const hasSettings = loadSection<EtcsSettings>(configuration, Section.Etcs, settings, ETCS_SETTINGS_BYTES);
    if (configuration.system != System.Etcs || !hasSettings) return false;
    onboard.level = Level.L1;
    wording.language = settings.language;
    odometer.powerOn();
    profile.clear(0);
    gradientProfile.powerOn();
    trainData.powerOn();
    authority.powerOn();
    mission.powerOn();
    nationalLink.powerOn();
    quality.powerOn();
    sessions.powerOn();
    desk.powerOn();
    modes.powerOn();
    return true;
  }

  step(): void {
    protect<EtcsUnit>(this);
  }

  applyRules(): void {
    desk.update();
    readDriver();
    readTrack();
    modes.update();
    updateTexts();
    if (this.isSupervising) superviseSpeed();
    else speedMonitoring.rest();
    movement.supervise();
    brakes.superviseService();
    reports.update();
    this.writeOutputs();
  }

  private writeOutputs(): void {
    output.mode = onboard.mode;
    output.activeCab = desk.cab;
    if (onboard.mode == Mode.SH) output.juridical |= Juridical.Shunting;
    brakes.writeOutputs();
    nationalLink.update();
    sendDueMessages();
    quality.writeOutputs();
    display.writeOutputs();
  }

  showSystemFault(reason: i32, isInputIntact: bool): void {
    showFailure<EtcsUnit>(this, reason, isInputIntact);
  }
}

export const unit = changetype<EtcsUnit>(memory.data(1));
