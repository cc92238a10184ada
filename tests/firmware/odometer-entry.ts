// The odometer alone, for tests that drive it with simulated wheels.
import { clock } from '../../assembly/io/clock';
import { vehicle } from '../../assembly/io/configuration';
import { forgetEvents } from '../../assembly/io/events';
import { INPUT_ADDRESS } from '../../assembly/io/input';
import { OUTPUT_ADDRESS, beginOutput } from '../../assembly/io/output';
import { OdometerFix } from '../../assembly/odometry/fix';
import { odometer } from '../../assembly/odometry/odometer';

const earlier = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

export function inputAddress(): usize { return INPUT_ADDRESS; }
export function outputAddress(): usize { return OUTPUT_ADDRESS; }
export function vehicleAddress(): usize { return changetype<usize>(vehicle); }

export function step(isPowerOn: bool): void {
  beginOutput();
  forgetEvents();
  if (isPowerOn) {
    clock.powerOn();
    odometer.powerOn();
  } else {
    clock.advance();
  }
  odometer.update();
}

export function now(): usize { return changetype<usize>(odometer.now); }

export function fixAt(timeUs: u32): usize {
  odometer.fixAt(timeUs, earlier);
  return changetype<usize>(earlier);
}

export function resolutionMm(): i32 { return odometer.resolutionMm; }
export function unsettledMm(): i32 { return odometer.unsettledMm; }
export function speedMmS(): i32 { return odometer.speedMmS; }
export function highSpeedMmS(): i32 { return odometer.highSpeedMmS; }
export function maxSpeedMmS(): i32 { return odometer.maxSpeedMmS; }
export function accelerationMmS2(): i32 { return odometer.accelerationMmS2; }
export function direction(): i32 { return odometer.direction; }
export function isStandstill(): bool { return odometer.isStandstill; }
export function isSlipping(): bool { return odometer.isSlipping; }
export function hasFailedSensor(): bool { return odometer.hasFailedSensor; }
export function isLost(): bool { return odometer.isLost; }
