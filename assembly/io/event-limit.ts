// Limits how fast each kind of event is recorded, so that a storm of one kind leaves room for the others.
import { EventKind } from '../generated/events';
import { clock } from './clock';

const KIND_COUNT = 16;
/** Each kind earns one record in 2^11 ms. */
const TICK_SHIFT = 11;
const BURST = 256;
/** One reason over and over gets half of the burst, which keeps the other half for a different reason. */
const REPEAT_BURST = BURST / 2;

@unmanaged
class Allowance {
  /** Records are taken on credit. This is the tick at which those taken so far will have been earned. */
  earnedAtTick: i32;
  /** The reason that used up the first half of the burst, and so may not use the second. */
  reason: i32;
}

const ALLOWANCES = memory.data(KIND_COUNT * offsetof<Allowance>(), 4);

export function forgetAllowances(): void {
  memory.fill(ALLOWANCES, 0, KIND_COUNT * offsetof<Allowance>());
}

/** False if the event must be dropped. */
export function takeAllowance(kind: EventKind, reason: i32): bool {
  assert(<u32>kind < <u32>KIND_COUNT);
  const allowance = changetype<Allowance>(ALLOWANCES + <usize>kind * offsetof<Allowance>());
  const tick = <i32>(clock.nowMs >> TICK_SHIFT);
  const owed = max(allowance.earnedAtTick - tick, 0);
  if (owed >= (reason == allowance.reason ? REPEAT_BURST : BURST)) return false;
  if (owed < REPEAT_BURST) allowance.reason = reason;
  allowance.earnedAtTick = tick + owed + 1;
  return true;
}
