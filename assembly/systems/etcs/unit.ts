// One cycle of the ETCS unit: read the inputs, locate the train, update the track data, settle the mode, supervise,
// write the outputs. Bare numbers in comments under systems/etcs are clauses of SUBSET-026 3.4.0, and CCS-nnn are the
// Swiss national rules. CR nnn is a change request to SUBSET-026 that one of those rules demands.
//
// Each folder imports only from those after it: cab (driver and display), messages (all that is received and sent),
// mission (modes), radio (sessions), track (stored track data), train (its data, brakes and speed monitoring), curves,
// and language (the variables of the packets).
import { ConfigurationHeader, Section } from '../../generated/configuration';
import { ETCS_SETTINGS_BYTES, EtcsSettings } from '../../generated/etcs';
import { Reason } from '../../generated/events';
import { Juridical, Mode, System } from '../../generated/frames';
import { loadSection } from '../../io/configuration';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { groups } from '../../odometry/group-reader';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { failedProtection, failureLimit } from '../../supervision/failed-protection';
import { UNLIMITED_MM_S } from '../../supervision/kinematics';
import { ceiling } from '../../supervision/monitor';
import { profile } from '../../supervision/profile';
import { cabs } from '../../unit/cabs';
import { RV, SH, Shared, TRAIN_RUN, modes } from '../../unit/mode-machine';
import { protect, showFailure } from '../../unit/protection';
import { desk } from './cab/desk';
import { display } from './cab/display';
import { readDriver } from './cab/driver';
import { shownSpeeds } from './cab/shown-speeds';
import { kmhToMmS, withMargins } from './curves/margins';
import { restoreKeptState, storeKeptState } from './kept-state';
import { forwardBalises, readBalises } from './messages/balises';
import { releaseEarlyData } from './messages/early-release';
import { readLoop } from './messages/loops';
import { nationalLink } from './messages/national-link';
import { readRadio } from './messages/rbc-receive';
import { sendDueMessages } from './messages/rbc-send';
import { mission, trainRunningNumber } from './mission/mission';
import { applyModeRules } from './mission/mode-rules';
import { modeTerms } from './mission/mode-terms';
import { requestMode, settleMode } from './mission/modes';
import { movement } from './mission/movement';
import { quality } from './radio/quality';
import { reports } from './radio/reports';
import { sessions } from './radio/sessions';
import { transitionBuffer } from './radio/transition-buffer';
import { authority } from './track/authority';
import { covers } from './track/covers';
import { gradientProfile } from './track/gradient-profile';
import { levels } from './track/levels';
import { overriding } from './track/override';
import { reversing } from './track/reversing';
import { updateTexts } from './track/texts';
import { zoneWatch } from './track/zone-watch';
import { brakes } from './train/brakes';
import { national, nationalChanges } from './train/national-values';
import { onboard } from './train/onboard';
import { settings } from './train/settings';
import { speedMonitoring } from './train/speed-monitoring';
import { inForce, trainData } from './train/train-data';
import { wording } from './train/wording';

const SUPERVISING = TRAIN_RUN | SH | RV;

let isConfigured = false;

/** 3.11.7 */
function modeSpeedMmS(): i32 {
  if (modeTerms.hasAreaSpeed) return modeTerms.areaMmS;
  switch (modes.current) {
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
  speedMonitoring.check(modes.isIn(TRAIN_RUN));
  speedMonitoring.react();
}

function readTrack(): void {
  readBalises();
  readLoop();
  levels.update();
  releaseEarlyData();
  readRadio();
  nationalChanges.update();
  if (nationalChanges.takeChange()) {
    trainData.deriveBrakes();
    authority.touch();
  }
  sessions.update();
  zoneWatch.update();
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

  get isSupervising(): bool {
    return modes.isIn(SUPERVISING);
  }

  forget(): void {
    isConfigured = false;
    zero(onboard);
    zero(position);
    zero(speedMonitoring);
    zero(shownSpeeds);
    groups.powerOn();
    brakes.forget();
    nationalChanges.forget();
    transitionBuffer.forget();
    zoneWatch.powerOn();
    display.powerOn();
  }

  powerOn(configuration: ConfigurationHeader): bool {
    const hasSettings = loadSection<EtcsSettings>(configuration, Section.Etcs, settings, ETCS_SETTINGS_BYTES);
    if (configuration.system != System.Etcs || !hasSettings) return false;
    onboard.powerOn();
    wording.choose(settings.language);
    odometer.powerOn();
    profile.clear(0);
    gradientProfile.powerOn();
    trainData.powerOn();
    authority.powerOn();
    mission.powerOn();
    nationalLink.allow();
    quality.powerOn();
    sessions.powerOn();
    covers.powerOn();
    desk.powerOn();
    requestMode(Shared.PowerOn, Reason.PowerOn);
    restoreKeptState();
    isConfigured = true;
    return true;
  }

  step(): void {
    protect<EtcsUnit>(this);
    if (modes.current == Mode.IS) forwardBalises();
    storeKeptState(modes.current != Mode.IS);
  }

  settleMode(): void {
    settleMode();
  }

  applyRules(): void {
    desk.update();
    readDriver();
    readTrack();
    applyModeRules();
    updateTexts();
    if (this.isSupervising) superviseSpeed();
    else speedMonitoring.rest();
    movement.supervise();
    brakes.superviseService();
    reports.update();
    this.writeOutputs();
  }

  private writeOutputs(): void {
    output.mode = modes.current;
    output.activeCab = cabs.active;
    if (modes.current == Mode.SH) output.juridical |= Juridical.Shunting;
    brakes.writeOutputs();
    nationalLink.update();
    sendDueMessages();
    quality.writeOutputs();
    display.writeOutputs();
  }

  showSystemFault(reason: i32, isInputIntact: bool): void {
    showFailure<EtcsUnit>(this, reason, isInputIntact);
    if (!isConfigured) return;
    if (isInputIntact) forwardBalises();
    storeKeptState(false);
  }
}

export const unit = changetype<EtcsUnit>(memory.data(1));
