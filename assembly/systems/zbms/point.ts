// Point supervision (8.1, 18.2, 18.5.7): the same reactions whether magnets or balises ask for them.
import { Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { modes } from '../../unit/mode-machine';
import { authority } from './authority';
import { Request, trip } from './requests';
import { settings } from './settings';
import { Aspect, PayloadType, message } from './track-message';
import { GROUP_LENGTH_MM } from './train-ends';
import { WarningKind, warnings } from './warnings';

@unmanaged
class Point {
  private flashesUntilMs: i64;

  /** The display flashes for a while after a clear signal or a speed check that was passed. */
  get isPassageShown(): bool {
    return clock.nowMs < this.flashesUntilMs;
  }

  forget(): void {
    this.flashesUntilMs = 0;
  }

  stop(): void {
    trip(Reason.SignalPassedAtStop, 0);
  }

  /** 8.3: at the signal that a curve leads to, they end that curve. Further back they may be another signal's. */
  noteClearMagnets(): void {
    this.clear();
    if (position.frontMaxMm >= authority.endMm - GROUP_LENGTH_MM) modes.raise(Request.LineDataEnd, Reason.None);
  }

  private clear(): void {
    this.flashesUntilMs = clock.nowMs + settings.warningFlashMs;
  }

  checkSpeed(limitMmS: i32): void {
    if (odometer.highSpeedMmS > limitMmS) reactions.applyEmergencyBrake(ZbmsReason.SpeedCheck);
    else this.clear();
  }

  /** A stop in the message has already been obeyed. */
  noteBaliseGroup(): void {
    if (message.speedCheckMmS != 0) this.checkSpeed(message.speedCheckMmS);
    if (message.warnsOfRestriction) warnings.raise(WarningKind.Restriction);
    if (modes.current == Mode.FS || !message.has(PayloadType.Basic)) return;
    if (message.aspect == Aspect.Warning) warnings.raise(WarningKind.Signal);
    if (message.aspect != Aspect.Proceed) return;
    this.clear();
    if (!message.hasAuthority) modes.raise(Request.LineDataEnd, Reason.None);
  }
}

export const point = changetype<Point>(memory.data(offsetof<Point>(), 8));
