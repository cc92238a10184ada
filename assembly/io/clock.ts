// Time as the input frames give it. The frame's clock wraps every 72 minutes; `nowMs` never does.
import { Reason } from '../generated/events';
import { vehicle } from './configuration';
import { input } from './input';
import { zero } from './memory';

/** The longest time between two frames that is not a fault. The curves allow for it. */
export function longestCycleUs(): i32 {
  return vehicle.cycleUs + (vehicle.cycleUs >> 1);
}

@unmanaged
class Clock {
  /** Since power-on. */
  nowMs: i64;
  /** Since the frame before; zero in the first. */
  elapsedUs: i32;
  /** Of the last intact frame. */
  calendarS: u32;
  private spareUs: i32;
  private timeUs: u32;
  private sequence: u32;

  powerOn(): void {
    zero<Clock>(this);
    this.calendarS = input.clockS;
    this.timeUs = input.timeUs;
    this.sequence = input.sequence;
  }

  /** Returns what is wrong with this frame's place in time, if anything. */
  advance(): Reason {
    const isInSequence = input.sequence == this.sequence + 1;
    const elapsedUs = input.timeUs - this.timeUs;
    this.sequence = input.sequence;
    this.timeUs = input.timeUs;
    this.calendarS = input.clockS;
    this.elapsedUs = <i32>min<u32>(elapsedUs, 1_000_000);
    // The remainder is carried, so the division loses nothing.
    const totalUs = this.spareUs + this.elapsedUs;
    this.nowMs += totalUs / 1000;
    this.spareUs = totalUs % 1000;
    if (!isInSequence || elapsedUs == 0) return Reason.FrameStale;
    return this.elapsedUs > longestCycleUs() ? Reason.CycleLate : Reason.None;
  }

  /** The lit half of a 1 Hz flash. */
  get isFlashOn(): bool {
    return <u32>this.nowMs % 1000 < 500;
  }
}

export const clock = changetype<Clock>(memory.data(offsetof<Clock>(), 8));
