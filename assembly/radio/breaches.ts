// An isolated unit cannot brake for an emergency call or a stop order, so it records each breach (RFI annex 3, III.5
// and III.7).
import { EventKind } from '../generated/events';
import { NO_RADIO_LIMIT, RadioReason, StopState } from '../generated/radio';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { odometer } from '../odometry/odometer';
import { scratchLimit } from '../supervision/speed-limit';
import { emergency } from './emergency';
import { slowdown } from './slowdown';

@unmanaged
export class Breaches {
  private limitKmh: i32;
  private isWatching: bool;
  private isRecorded: bool;

  /** A breach begins where a sound unit would apply the service brake, and ends at the limit. */
  watch(isIsolated: bool): void {
    const limitKmh = emergency.limitKmh;
    if (!isIsolated || limitKmh == NO_RADIO_LIMIT) return zero<Breaches>(this);
    const targetMmS = limitKmh * 2500 / 9;
    if (!this.isWatching || limitKmh != this.limitKmh) {
      slowdown.begin(targetMmS);
      this.isRecorded = false;
    }
    this.isWatching = true;
    this.limitKmh = limitKmh;
    slowdown.advance(scratchLimit);
    const isHeld = emergency.stop == StopState.Held;
    if (limitKmh == 0 ? odometer.isStandstill : odometer.speedMmS <= targetMmS) this.isRecorded = false;
    if (this.isRecorded || odometer.speedMmS <= (isHeld ? 0 : scratchLimit.serviceMmS)) return;
    this.isRecorded = true;
    const reason = limitKmh == 0 ? RadioReason.StopOrdered : RadioReason.EmergencyCall;
    record(EventKind.Breach, isHeld ? RadioReason.RestartNotAuthorised : reason, limitKmh);
  }
}

export const breaches = changetype<Breaches>(memory.data(offsetof<Breaches>(), 4));
