// A slip that begins at a start, alike on both wheels, shows only by its end. Any jump soon after may be such an end.
import { later } from './arithmetic';
import { larger, size, smaller } from './compact';
import * as effort from './effort';
import * as limits from './limits';
import { addLateDoubt } from './travel';
import { Trend, forgetGain } from './trend';

const LONGEST_SLIP_MS = limits.LONGEST_SLIP_US / 1000;

/** Since the train was so slow that a deep slip could begin or end unseen. */
export let sinceSlowUs = 0;
/** The distance over which the wheels may have been slipping. */
let unprovenUm = 0;

export function forget(): void {
  sinceSlowUs = 0;
  unprovenUm = 0;
  forgetGain();
}

export function watch(speedMmS: i32, stepUm: i32, elapsedUs: i32): void {
  sinceSlowUs = speedMmS < limits.slowMmS ? 0 : later(sinceSlowUs, elapsedUs);
  if (sinceSlowUs > limits.LONGEST_SLIP_US) unprovenUm = 0;
  else unprovenUm = smaller(unprovenUm + size(stepUm), larger(speedMmS, limits.slowMmS) * LONGEST_SLIP_MS);
}

/** With 30 % slide the train ran 3/7 more, and with 30 % slip 3/13 less. Rounded up, with the diameter's error. */
export function allowFor(wheel: Trend): void {
  const mayBrake = effort.mayBrake();
  const earlierMmS = wheel.earlierMmS;
  // With no brake on, a wheel that falls back has been slipping, however gradually that began.
  if (!mayBrake && wheel.sampleMmS < earlierMmS) unprovenUm = earlierMmS * LONGEST_SLIP_MS;
  // A wheel that has risen too fast, but not at once, was ahead before it showed.
  const risenMm = larger(-wheel.lostMmS, 0) >> 2;
  addLateDoubt(wheel.heading, mayBrake ? unprovenUm / 2280 : 0, effort.mayPull() ? unprovenUm / 4240 + risenMm : 0);
  unprovenUm = 0;
}
