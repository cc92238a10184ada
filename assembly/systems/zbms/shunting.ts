// Shunting, mode SH (9.1.5, 18.9), which is also the way past a signal at stop (9.2, 18.10).
import { EventKind, Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsOption, ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { faults } from './faults';
import { modes } from './modes';
import { ReducedCause } from './reduced';
import { hasOption, settings } from './settings';
import { trainData } from './train-data';
import { warnings } from './warnings';

@unmanaged
class Shunting {
  private isOnOpenLine: bool;
  /** The train has passed a signal at stop, and has only run forwards since. */
  private hasPassedAtStop: bool;

  get speedMmS(): i32 {
    return this.isOnOpenLine ? settings.lineShuntingMmS : settings.stationShuntingMmS;
  }

  pressShuntingKey(): void {
    if (modes.mode == Mode.SH) {
      this.end();
    } else if (odometer.highSpeedMmS >= settings.shuntingEntryMmS) {
      faults.refuseKey(ZbmsReason.TooFastForShunting);
    } else {
      zero<Shunting>(this);
      modes.enter(Mode.SH, Reason.Shunting);
    }
  }

  private end(): void {
    const cause = this.hasPassedAtStop ? ReducedCause.PassedAtStop : ReducedCause.AfterShunting;
    if (!trainData.isValid) modes.enter(Mode.SB, Reason.Shunting);
    else modes.beginTrainRun(cause, Reason.Shunting);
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
    this.hasPassedAtStop = true;
    if (!stopsShunting && hasOption(ZbmsOption.ShuntingWarning)) warnings.raiseBriefly();
  }

  supervise(): void {
    if (position.isMovingBackwards) this.hasPassedAtStop = false;
  }
}

export const shunting = changetype<Shunting>(memory.data(offsetof<Shunting>()));
