// Shunting, mode SH (9.1.5, 18.9), which is also the way past a signal at stop (9.2, 18.10).
import { EventKind, Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsOption, ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { modes } from '../../unit/mode-machine';
import { faults } from './faults';
import { Request } from './requests';
import { hasOption, settings } from './settings';
import { warnings } from './warnings';

export const enum Shunted {
  No,
  Yes,
  /** The train has passed a signal at stop, and has only run forwards since. */
  PastSignal,
}

@unmanaged
class Shunting {
  /** It outlasts SH, since it decides what SR allows afterwards. */
  outcome: Shunted;
  private isOnOpenLine: bool;

  forget(): void {
    zero<Shunting>(this);
  }

  get speedMmS(): i32 {
    return this.isOnOpenLine ? settings.lineShuntingMmS : settings.stationShuntingMmS;
  }

  pressShuntingKey(): void {
    const isTooFast = modes.current != Mode.SH && odometer.highSpeedMmS >= settings.shuntingEntryMmS;
    if (isTooFast) faults.refuseKey(ZbmsReason.TooFastForShunting);
    else modes.raise(Request.ShuntingKey, Reason.Shunting);
  }

  chooseOpenLine(isOnOpenLine: bool): void {
    this.isOnOpenLine = isOnOpenLine;
    record(EventKind.Driver, ZbmsReason.ShuntingSpeed, <i32>isOnOpenLine);
  }

  /** A balise group or magnets were passed. */
  notePassage(isAtStop: bool, stopsShunting: bool): void {
    if (stopsShunting) reactions.applyEmergencyBrake(ZbmsReason.StopIfShunting);
    if (!isAtStop) return;
    record(EventKind.Track, Reason.SignalPassedAtStop);
    this.outcome = Shunted.PastSignal;
    if (!stopsShunting && hasOption(ZbmsOption.ShuntingWarning)) warnings.raiseBriefly();
  }

  supervise(): void {
    if (position.isMovingBackwards || this.outcome == Shunted.No) this.outcome = Shunted.Yes;
  }
}

export const shunting = changetype<Shunting>(memory.data(offsetof<Shunting>(), 4));
