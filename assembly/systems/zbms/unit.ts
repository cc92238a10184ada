// One cycle of the ZBMS unit: read the inputs, locate the train, update the track data, apply the rules, supervise the
// speed, write the outputs. Numbers in comments under systems/zbms are clauses of the ZBMS standard, version 2.0.
import { ConfigurationHeader } from '../../generated/configuration';
import { EventKind, Reason } from '../../generated/events';
import { Cab, Lamp, Mode, Output, Sound, System } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { groups } from '../../io/balise-group';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { protect, showFailure } from '../../protection';
import { gainMmS } from '../../supervision/kinematics';
import { NO_CURVE, ceiling, monitor } from '../../supervision/monitor';
import { profile, trackCeiling } from '../../supervision/profile';
import { reactions } from '../../supervision/reactions';
import { train } from '../../supervision/train';
import { authority } from './authority';
import { readBalises } from './balises';
import { controls } from './controls';
import { showCode, writeDisplay } from './display';
import { faults } from './faults';
import { loops } from './loops';
import { magnets } from './magnets';
import { modes } from './modes';
import { movement } from './movement';
import { point } from './point';
import { rack } from './rack';
import { recorder } from './recorder';
import { reduced } from './reduced';
import { release } from './release';
import { limitOf, loadSettings, settings } from './settings';
import { shunting } from './shunting';
import { switchedOutputs } from './switched-outputs';
import { trainData } from './train-data';
import { warnings } from './warnings';

const FIRST_SYSTEM_FAULT_CODE = 400;

function readTrack(): void {
  readBalises();
  magnets.read();
  loops.age();
  const loop = loops.ahead;
  if (loop.isAnnounced && modes.isLeading && loop.listen()) release.noteLoopMessage(loop);
}

/** 18.14: on the rack every limit has the rack's tolerance. */
function tightenTrackCeiling(): void {
  profile.refresh();
  // The approach speed at the end of the authority has it already, and no service curve of its own (18.13).
  if (position.frontMaxMm < authority.endMm) ceiling.lowerTo(limitOf(trackCeiling.permittedMmS, true));
}

/** Sets the ceiling that holds wherever the train is (18.5.1). Returns true while departure is prevented. */
function limitByMode(): bool {
  const isRack = rack.isRackOperation;
  ceiling.lift();
  ceiling.lowerTo(limitOf(trainData.maxSpeedMmS, isRack));
  // With line data, the rack's own speeds are among the restrictions (18.14).
  if (isRack && !authority.isValid) ceiling.lowerTo(limitOf(rack.fallbackMmS, true));
  if (isRack && authority.isValid) tightenTrackCeiling();
  if (modes.mode == Mode.SR) return reduced.supervise();
  if (modes.mode != Mode.SH) return release.supervise();
  shunting.supervise();
  ceiling.lowerTo(limitOf(shunting.speedMmS, isRack));
  return false;
}

function superviseSpeed(): void {
  const isPrevented = limitByMode();
  if (isPrevented && !movement.isDeparturePrevented) {
    record(EventKind.Track, ZbmsReason.DeparturePrevented, loops.ahead.id);
  }
  movement.supervise(isPrevented);
  // 18.14: on the rack, what the train gains until the next cycle counts against the tolerance.
  const gainsOnRack = rack.isRackOperation && odometer.accelerationMmS2 > 0;
  monitor.check(gainsOnRack ? gainMmS(min(odometer.accelerationMmS2, 5000) * 1000, train.latencyMs >> 1) : 0);
  reactions.respond(monitor.exceeded, monitor.reason);
}

@unmanaged
export class ZbmsUnit {
  get system(): System {
    return System.Zbms;
  }

  get mode(): Mode {
    return modes.mode;
  }

  set mode(mode: Mode) {
    modes.mode = mode;
  }

  @inline
  get isSupervising(): bool {
    return modes.isTrainRun || modes.mode == Mode.SH;
  }

  forget(): void {
    zero(modes);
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
    modes.enter(Mode.SL, Reason.PowerOn);
    position.face(rack.powerOn());
    trainData.powerOn();
    profile.clear(settings.unknownGradientPpm);
    return true;
  }

  step(): void {
    protect<ZbmsUnit>(this);
  }

  applyRules(): void {
    // The first cycle is spent in SL.
    if (clock.elapsedUs != 0) modes.followCabs();
    controls.read();
    faults.watchUnit();
    readTrack();
    rack.supervise();
    if (!modes.isLeading) warnings.forget();
    warnings.supervise();
    if (this.isSupervising) {
      superviseSpeed();
    } else {
      switchedOutputs.cancel();
      movement.supervise(false);
      reactions.respond(NO_CURVE, Reason.None);
    }
    this.writeOutputs();
  }

  private writeOutputs(): void {
    output.mode = modes.mode;
    output.activeCab = modes.cab;
    reactions.writeOutputs();
    // 18.1.2
    if (modes.mode == Mode.SB) output.outputs &= ~Output.TractionAllowed;
    if (modes.mode == Mode.SH) output.lamps |= Lamp.Shunting;
    rack.writeOutputs();
    switchedOutputs.writeOutputs();
    warnings.writeOutputs();
    faults.writeOutputs();
    controls.writeOutputs();
    recorder.writeOutputs();
    if (modes.cab != Cab.None) {
      writeDisplay();
    } else {
      output.lamps = 0;
      output.sounds &= Sound.ChangeOver;
    }
  }

  /** 18.16.4: on both displays, whichever cab is occupied. */
  showSystemFault(reason: i32, isInputIntact: bool): void {
    if (!showFailure<ZbmsUnit>(this, reason, isInputIntact)) return;
    output.activeCab = Cab.None;
    showCode(FIRST_SYSTEM_FAULT_CODE + reason);
  }
}

export const unit = changetype<ZbmsUnit>(memory.data(1));
