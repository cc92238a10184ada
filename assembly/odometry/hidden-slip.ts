// A slip that begins at a start, alike on both wheels, shows only by its end. Any jump soon after may be such an end.
import { later } from './arithmetic';
import * as limits from './limits';
import { addLateDoubt } from './travel';

/** Since the train was so slow that a deep slip could begin or end unseen. */
export let sinceSlowUs = 0;
/** The distance over which the wheels may have been slipping. */
let unprovenUm = 0;

export function forget(): void {
  sinceSlowUs = 0;
  unprovenUm = 0;
}

export function watch(speedMmS: i32, stepUm: i32, elapsedUs: i32): void {
  sinceSlowUs = speedMmS < limits.slowMmS ? 0 : later(sinceSlowUs, elapsedUs);
  const mostUm = max(speedMmS, limits.slowMmS) * (limits.LONGEST_SLIP_US / 1000);
  unprovenUm = sinceSlowUs > limits.LONGEST_SLIP_US ? 0 : min(unprovenUm + abs(stepUm), mostUm);
}

/** With 30 % slide the train ran 3/7 more, and with 30 % slip 3/13 less. Rounded up, with the diameter's error. */
export function allowFor(heading: i32): void {
  const aheadMm = unprovenUm / 2280;
  const behindMm = unprovenUm / 4240;
  addLateDoubt(heading > 0 ? aheadMm : behindMm, heading > 0 ? behindMm : aheadMm);
  unprovenUm = 0;
}
