// Departure prevention (8.7, 18.6): a train must stand for as long as its loop says stop.
import { EventKind } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { odometer } from '../../odometry/odometer';
import { ceiling } from '../../supervision/monitor';
import { MovementGuard } from '../../supervision/movement-guard';
import { reactions } from '../../supervision/reactions';
import { modes } from '../../unit/mode-machine';
import { loops } from './loops';
import { rack } from './rack';
import { approachLimitOf, settings } from './settings';
import { Aspect } from './track-message';

@unmanaged
class Departure extends MovementGuard {
  isPrevented: bool;
  /** In UN: the train has stood, or begun its run, on a loop that has not said proceed since. */
  private waitsOnLoop: bool;

  beginRun(): void {
    this.isPrevented = false;
    this.waitsOnLoop = true;
    this.restart();
  }

  /** 7.7 a, in UN: the loop is silent, or is one that no group has announced. */
  get isLoopMissed(): bool {
    return this.waitsOnLoop && loops.ahead.aspect == Aspect.NoSignal;
  }

  /** Point supervision does not stop a train that runs onto a loop, but it holds one that has stopped there. */
  private mustStandInUN(): bool {
    const aspect = loops.ahead.aspect;
    if (odometer.isStandstill) this.waitsOnLoop = true;
    if (this.waitsOnLoop && aspect != Aspect.Stop) {
      this.waitsOnLoop = (loops.ahead.isMissed && loops.ahead.isReached) || loops.hearsUnknown;
    }
    if (this.isLoopMissed) ceiling.lowerTo(approachLimitOf(settings.noLoopMmS, rack.isRackOperation));
    return this.waitsOnLoop && aspect == Aspect.Stop;
  }

  /** `isHeld` is what the rules of FS and SR say. */
  supervise(isHeld: bool): void {
    if (modes.current != Mode.UN) this.waitsOnLoop = false;
    else if (this.mustStandInUN()) isHeld = true;
    if (!isHeld) {
      this.isPrevented = false;
      return this.restart();
    }
    if (!this.isPrevented) this.begin();
    if (reactions.isEmergencyBraking) this.restart();
    if (this.movedMm() > settings.departureMm) reactions.applyEmergencyBrake(ZbmsReason.DepartureAgainstLoop);
  }

  private begin(): void {
    this.isPrevented = true;
    // 18.3.2: a train in SR that is moving by now has run onto the loop.
    if (modes.current == Mode.SR && !odometer.isStandstill) {
      reactions.applyEmergencyBrake(ZbmsReason.LoopAtStop, loops.ahead.id);
    }
    record(EventKind.Track, ZbmsReason.DeparturePrevented, loops.ahead.id);
  }
}

export const departure = changetype<Departure>(memory.data(offsetof<Departure>(), 8));
