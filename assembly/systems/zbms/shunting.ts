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
import { loops } from './loops';
import { Request } from './requests';
import { hasOption, settings } from './settings';
import { Aspect, message } from './track-message';
import { warnings } from './warnings';

export const enum Shunted {
  No,
  Yes,
  /** 18.10: the last signal that the train passed was an exit or block signal at stop, and it has not set back. */
  OntoOpenLine,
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

  /** 18.9, 18.10: a balise group or magnets say stop in SH. */
  passSignalAtStop(isBraked: bool): void {
    record(EventKind.Track, Reason.SignalPassedAtStop);
    if (!isBraked && hasOption(ZbmsOption.ShuntingWarning)) warnings.raiseBriefly();
  }

  /** For the group in `message`, in any mode. A warning is a distant signal's, and so ends nothing. */
  noteBaliseGroup(): void {
    if (message.aspect == Aspect.Stop || message.aspect == Aspect.Proceed) this.endOpenLine();
    if (modes.current != Mode.SH) return;
    if (message.stopsShunting) reactions.applyEmergencyBrake(ZbmsReason.StopIfShunting);
    if (!message.isSignalAtStop) return;
    this.passSignalAtStop(message.stopsShunting);
    if (message.leadsOntoOpenLine) this.outcome = Shunted.OntoOpenLine;
  }

  endOpenLine(): void {
    if (this.outcome == Shunted.OntoOpenLine) this.outcome = Shunted.Yes;
  }

  /** 18.6.3: shunting that ends on a loop at stop has come up to the next signal. */
  supervise(): void {
    if (position.isMovingBackwards || loops.ahead.aspect == Aspect.Stop || this.outcome == Shunted.No) {
      this.outcome = Shunted.Yes;
    }
  }
}

export const shunting = changetype<Shunting>(memory.data(offsetof<Shunting>(), 4));
