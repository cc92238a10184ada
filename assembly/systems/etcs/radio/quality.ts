// CCS-005: measures the radio channel and judges it against the limits in the settings.
import { EtcsReason, RADIO_QUALITY_BYTES, RadioQuality } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { OutputMessage } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { appendMessage, outputRoomBytes } from '../../../io/output';
import { settings } from '../train/settings';

const measured = changetype<RadioQuality>(memory.data(RADIO_QUALITY_BYTES, 4));

@unmanaged
class Quality {
  private lastLossMs: i64;
  private hasChanged: bool;
  /** A run of late messages is one breach. */
  private isDelayed: bool;

  powerOn(): void {
    zero<Quality>(this);
    memory.fill(changetype<usize>(measured), 0, RADIO_QUALITY_BYTES);
  }

  private judge(isBeyondLimit: bool, reason: i32, rbc: i32): void {
    this.hasChanged = true;
    if (!isBeyondLimit) return;
    measured.breaches += 1;
    record(EventKind.Fault, reason, rbc);
  }

  noteCall(): void {
    measured.calls += 1;
    this.hasChanged = true;
  }

  noteFailedCall(): void {
    measured.failedCalls += 1;
    this.hasChanged = true;
  }

  noteSetUp(rbc: i32, timeMs: i32): void {
    measured.longestSetUpMs = max(measured.longestSetUpMs, timeMs);
    this.judge(timeMs > settings.setUpLimitMs, EtcsReason.SetUpTooSlow, rbc);
  }

  noteDelay(rbc: i32, timeMs: i32): void {
    const isDelayed = timeMs > settings.delayLimitMs;
    const isNewBreach = isDelayed && !this.isDelayed;
    this.isDelayed = isDelayed;
    if (timeMs <= measured.longestDelayMs && !isNewBreach) return;
    measured.longestDelayMs = max(measured.longestDelayMs, timeMs);
    this.judge(isNewBreach, EtcsReason.DelayTooLong, rbc);
  }

  noteLoss(rbc: i32): void {
    const isTooSoon = measured.losses > 0 && clock.nowMs - this.lastLossMs < <i64>settings.lossIntervalLimitS * 1000;
    measured.losses += 1;
    this.lastLossMs = clock.nowMs;
    this.judge(isTooSoon, EtcsReason.LossesTooFrequent, rbc);
  }

  noteInterruption(rbc: i32, timeMs: i32): void {
    measured.interruptions += 1;
    measured.longestInterruptionMs = max(measured.longestInterruptionMs, timeMs);
    this.judge(timeMs > settings.interruptionLimitMs, EtcsReason.InterruptionTooLong, rbc);
  }

  writeOutputs(): void {
    if (!this.hasChanged || outputRoomBytes() < RADIO_QUALITY_BYTES) return;
    this.hasChanged = false;
    const payload = appendMessage(OutputMessage.RadioQuality, 0, RADIO_QUALITY_BYTES);
    memory.copy(payload, changetype<usize>(measured), RADIO_QUALITY_BYTES);
  }
}

export const quality = changetype<Quality>(memory.data(offsetof<Quality>(), 8));
