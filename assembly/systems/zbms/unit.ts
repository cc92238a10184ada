// One cycle of the ZBMS unit: read the inputs, locate the train, update the track data, apply the rules, supervise the
// speed, write the outputs. Numbers in comments under systems/zbms are clauses of the ZBMS standard, version 2.0.
import { ConfigurationHeader } from '../../generated/configuration';
import { Reason } from '../../generated/events';
import { Cab, Lamp, Mode, Output, Sound, System } from '../../generated/frames';
import { clock } from '../../io/clock';
import { hasMessages } from '../../io/input';
import { copy, zero } from '../../io/memory';
import { output } from '../../io/output';
import { smaller } from '../../odometry/compact';
import { groups } from '../../odometry/group-reader';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { gainMmS } from '../../supervision/kinematics';
import { NO_CURVE, ceiling, monitor } from '../../supervision/monitor';
import { profile, trackCeiling } from '../../supervision/profile';
import { reactions } from '../../supervision/reactions';
import { restrictions } from '../../supervision/restrictions';
import { train } from '../../supervision/train';
import { cabs } from '../../unit/cabs';
import { SH, Shared, TRAIN_RUN, modes } from '../../unit/mode-machine';
import { protect, showFailure } from '../../unit/protection';
import { rollAway } from '../../unit/roll-away';
import { runaway } from '../../unit/runaway';
import { area } from './area';
import { authority } from './authority';
import { obeyGroup, watchForMissingData, weighGroup } from './balises';
import { controls } from './controls';
import { departure } from './departure';
import { showCode, writeDisplay } from './display';
import { faults } from './faults';
import { forgetKeptState, restoreKeptState, storeKeptState } from './kept-state';
import { loops } from './loops';
import { magnets } from './magnets';
import { settleMode } from './modes';
import { point } from './point';
import { rack } from './rack';
import { recorder } from './recorder';
import { reduced } from './reduced';
import { release } from './release';
import { LEADING } from './requests';
import { limitOf, loadSettings, settings } from './settings';
import { shunting } from './shunting';
import { switchedOutputs } from './switched-outputs';
import { boundaries } from './system-boundaries';
import { trainData } from './train-data';
import { warnings } from './warnings';

const FIRST_SYSTEM_FAULT_CODE = 400;

function readCab(): void {
  // The first cycle is spent in SL.
  if (clock.elapsedUs != 0 && cabs.follow(LEADING)) reactions.applyEmergencyBrake(Reason.CabClosed);
  settleMode();
  controls.read();
  settleMode();
}

function readTrack(): void {
  groups.beginCycle(position.cab);
  for (let group = groups.next(); group != null; group = groups.next()) {
    const verdict = weighGroup(group);
    settleMode();
    obeyGroup(group, verdict);
    settleMode();
  }
  if (!groups.isReading) watchForMissingData();
  settleMode();
  magnets.read();
  loops.age();
  if (hasMessages() && modes.isIn(LEADING) && loops.listen()) release.noteLoopMessage(loops.ahead);
  area.requestMode();
  settleMode();
}

function guardRollAway(): void {
  if (reactions.isEmergencyBraking) rollAway.restart();
  const reason = rollAway.judge(settings.standByMm, settings.rollBackMm);
  if (reason != Reason.None) reactions.applyEmergencyBrake(reason);
  runaway.supervise(settings.standByMm);
}

/** 18.14: on the rack every limit has the rack's tolerance. */
function tightenTrackCeiling(): void {
  profile.refresh();
  // The approach speed at the end of the authority has it already, and no service curve of its own (18.13).
  if (position.frontMaxMm < authority.endMm) ceiling.lowerTo(limitOf(trackCeiling.permittedMmS, true));
}

/** Sets the ceiling that holds wherever the train is (18.5.1). Returns true while the train must stand. */
function limitByMode(): bool {
  const isRack = rack.isRackOperation;
  copy(ceiling, limitOf(trainData.maxSpeedMmS, isRack));
  // With line data, the rack's own speeds are among the restrictions (18.14).
  if (isRack && !authority.isValid) ceiling.lowerTo(limitOf(rack.fallbackMmS, true));
  if (isRack && authority.isValid) tightenTrackCeiling();
  if (modes.current == Mode.SR) return reduced.supervise();
  if (modes.current != Mode.SH) return release.supervise();
  shunting.supervise();
  boundaries.watchDirection();
  // The limit under the train is otherwise found anew only as the train runs forwards.
  if (position.isMovingBackwards) restrictions.touch();
  ceiling.lowerTo(limitOf(shunting.speedMmS, isRack));
  return false;
}

function superviseSpeed(): void {
  departure.supervise(limitByMode());
  // 18.14: on the rack, what the train gains until the next cycle counts against the tolerance.
  const gainsOnRack = rack.isRackOperation && odometer.accelerationMmS2 > 0;
  monitor.check(gainsOnRack ? gainMmS(smaller(odometer.accelerationMmS2, 5000) * 1000, train.latencyMs >> 1) : 0);
  reactions.respond(monitor.exceeded, monitor.reason);
}

@unmanaged
export class ZbmsUnit {
  get system(): System {
    return System.Zbms;
  }

  @inline
  get isSupervising(): bool {
    return modes.isIn(TRAIN_RUN | SH);
  }

  forget(): void {
    cabs.forget();
    forgetKeptState();
    boundaries.forget();
    runaway.forget();
    zero(position);
    reactions.clear();
    groups.powerOn();
    controls.forget();
    faults.forget();
    loops.forget();
    magnets.forget();
    point.forget();
    recorder.forget();
    release.forget();
    switchedOutputs.forget();
    warnings.forget();
  }

  /** 18.1.1 */
  powerOn(configuration: ConfigurationHeader): bool {
    if (configuration.system != System.Zbms || !loadSettings(configuration)) return false;
    odometer.powerOn();
    modes.raise(Shared.PowerOn, Reason.PowerOn);
    settleMode();
    trainData.powerOn();
    profile.clear(settings.unknownGradientPpm);
    restoreKeptState();
    return true;
  }

  step(): void {
    protect<ZbmsUnit>(this);
    storeKeptState();
  }

  settleMode(): void {
    settleMode();
  }

  applyRules(): void {
    readCab();
    faults.watchUnit();
    readTrack();
    rack.supervise();
    warnings.supervise();
    guardRollAway();
    if (this.isSupervising) superviseSpeed();
    else reactions.respond(NO_CURVE, Reason.None);
    this.writeOutputs();
  }

  private writeOutputs(): void {
    output.mode = modes.current;
    output.activeCab = cabs.active;
    reactions.writeOutputs();
    // 18.1.2
    if (modes.current == Mode.SB) output.outputs &= ~Output.TractionAllowed;
    if (modes.current == Mode.SH) output.lamps |= Lamp.Shunting;
    rack.writeOutputs();
    switchedOutputs.writeOutputs();
    warnings.writeOutputs();
    faults.writeOutputs();
    controls.writeOutputs();
    recorder.writeOutputs();
    if (cabs.active != Cab.None) {
      writeDisplay();
    } else {
      output.lamps = 0;
      output.sounds &= Sound.ChangeOver;
    }
  }

  /** 18.16.4: on both displays, whichever cab is occupied. */
  showSystemFault(reason: i32, isInputIntact: bool): void {
    if (!showFailure<ZbmsUnit>(this, reason, isInputIntact)) return storeKeptState();
    output.activeCab = Cab.None;
    showCode(FIRST_SYSTEM_FAULT_CODE + reason);
  }
}

export const unit = changetype<ZbmsUnit>(memory.data(1));
