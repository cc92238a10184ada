// A vehicle with round figures, and the means to look at what the firmware did.
import { Brake, VEHICLE_SETTINGS_BYTES } from '../../../assembly/generated/configuration';
import { LogRecord } from '../../../assembly/generated/events';
import {
  INPUT_FRAME_BYTES, Mode, OUTPUT_FRAME_BYTES, OutputMessage, WheelReading,
} from '../../../assembly/generated/frames';
import { clock } from '../../../assembly/io/clock';
import { vehicle } from '../../../assembly/io/configuration';
import { forgetEvents } from '../../../assembly/io/events';
import { INPUT_ADDRESS, input } from '../../../assembly/io/input';
import { zero } from '../../../assembly/io/memory';
import { Message } from '../../../assembly/io/messages';
import { OUTPUT_ADDRESS, beginOutput, output } from '../../../assembly/io/output';
import { first, second } from '../../../assembly/odometry/axles';
import * as effort from '../../../assembly/odometry/effort';
import { odometer } from '../../../assembly/odometry/odometer';
import { position } from '../../../assembly/odometry/position';
import { Wheel } from '../../../assembly/odometry/wheel';
import { ceiling, monitor } from '../../../assembly/supervision/monitor';
import { profile } from '../../../assembly/supervision/profile';
import { reactions } from '../../../assembly/supervision/reactions';
import { SpeedLimit } from '../../../assembly/supervision/speed-limit';
import { train } from '../../../assembly/supervision/train';
import { ALWAYS, ANY, END, Shared, modes } from '../../../assembly/unit/mode-machine';

export const CYCLE_US = 20_000;
export const CENTIMETRE_NM = 10_000_000;
/** With pulses this short, the pulses of a cycle are the speed in mm/s. */
export const FINE_PULSE_NM = 20_000;

let seed: u32 = 1;

export function expectAll(actual: i64[], expected: i64[]): void {
  let isSame = actual.length == expected.length;
  for (let index = 0; isSame && index < actual.length; index++) isSame = actual[index] == expected[index];
  // Only on a difference, since as-pect takes long to describe a value.
  if (!isSame) expect(actual.join(' ')).toBe(expected.join(' '));
}

export function setBrake(brake: Brake, buildUpMs: i32, decelerationUmS2: i32): void {
  brake.buildUpMs = buildUpMs;
  brake.stepCount = 1;
  brake.steps(0).decelerationUmS2 = decelerationUmS2;
}

/**
 * An adhesion vehicle of 100 m without traction, whose brakes act fully 1 s and 2 s after a curve is passed.
 * For the odometer it gains 1,910 and loses 2,585 mm/s², and can hide a step of 155 mm/s.
 */
export function powerOn(pulseNm: i32 = CENTIMETRE_NM): void {
  memory.fill(changetype<usize>(vehicle), 0, VEHICLE_SETTINGS_BYTES);
  memory.fill(INPUT_ADDRESS, 0, INPUT_FRAME_BYTES);
  zero(position);
  seed = 1;
  vehicle.cycleUs = CYCLE_US;
  vehicle.brakeModelCount = 1;
  setBrake(vehicle.brakeModels(0).emergency, 950, 1_200_000);
  setBrake(vehicle.brakeModels(0).service, 1950, 500_000);
  setBrake(vehicle.rackBrakes.emergency, 450, 2_000_000);
  setBrake(vehicle.rackBrakes.service, 2950, 1_000_000);
  vehicle.wheels(0).pulseNm = pulseNm;
  vehicle.wheels(1).pulseNm = pulseNm;
  clock.powerOn();
  odometer.powerOn();
  effort.update(0);
  train.set(100_000, vehicle.brakeModels(0));
  monitor.setLeadTimes(2000, 4000);
  profile.clear(0);
  reactions.clear();
  news();
}

/** Reason and detail of each event since the last call. */
export function news(): i64[] {
  const found: i64[] = [];
  for (let at = OUTPUT_ADDRESS + OUTPUT_FRAME_BYTES; at < OUTPUT_ADDRESS + output.lengthBytes;) {
    const message = changetype<Message>(at);
    if (message.type == OutputMessage.LogRecord) {
      found.push(changetype<LogRecord>(message.payload).reason);
      found.push(changetype<LogRecord>(message.payload).detail);
    }
    at = message.end;
  }
  beginOutput();
  forgetEvents();
  return found;
}

/** Tables with one transition, from any mode, that forgets nothing. */
@unmanaged
class ForcingTables {
  transitions: usize;
  forgettings: usize;

  holds(_condition: i32): bool {
    return true;
  }

  forget(_records: i32): void {}
}

export function forceMode(mode: Mode): void {
  const tables = changetype<ForcingTables>(memory.data(offsetof<ForcingTables>(), 4));
  tables.transitions = memory.data<i32>([ANY, Shared.PowerOn, ALWAYS, Mode.NP, 0, END]);
  tables.forgettings = memory.data<i32>([0, 0]);
  store<i32>(tables.transitions, mode, 12);
  modes.raise(Shared.PowerOn, 0);
  modes.settle<ForcingTables>(tables);
  news();
}

export function placeFront(frontMm: i64): void {
  position.frontMm = position.frontMinMm = position.frontMaxMm = frontMm;
}

/** One cycle of the monitor. */
export function exceededAt(frontMm: i64, speedMmS: i32, maxSpeedMmS: i32 = speedMmS): i32 {
  placeFront(frontMm);
  odometer.highSpeedMmS = speedMmS;
  odometer.maxSpeedMmS = maxSpeedMmS;
  ceiling.lift();
  monitor.check();
  return monitor.exceeded;
}

export function speedsOf(limit: SpeedLimit): i64[] {
  return [limit.permittedMmS, limit.warningMmS, limit.serviceMmS, limit.emergencyMmS];
}

export const wheel = changetype<Wheel>(memory.data(offsetof<Wheel>(), 8));
export const reading = changetype<WheelReading>(memory.data(8));

/** Cycles in which a wheel of fine pulses turns at this speed, with an edge at each frame. */
export function roll(speedMmS: i32, cycles: i32 = 1, elapsedUs: i32 = CYCLE_US): void {
  for (let cycle = 0; cycle < cycles; cycle++) {
    reading.edgeUs = input.timeUs += elapsedUs;
    reading.count += speedMmS * (elapsedUs / CYCLE_US);
    wheel.update(reading, elapsedUs);
  }
}

/** A trusted wheel at a steady speed. A crawl is 100 mm/s then, and slow is below 820 mm/s. */
export function startWheel(speedMmS: i32): void {
  zero(wheel);
  wheel.start(reading, FINE_PULSE_NM);
  roll(speedMmS, 3);
}

/** A seeded whole number from 0 to below `count`. */
export function draw(count: i32): i32 {
  seed = seed * 1_664_525 + 1_013_904_223;
  return <i32>(seed >> 12) % count;
}

/** Cycles of the odometer with these pulses on the two wheels. */
export function run(firstPulses: i32, secondPulses: i32, cycles: i32 = 1, elapsedUs: i32 = CYCLE_US): void {
  for (let cycle = 0; cycle < cycles; cycle++) {
    input.timeUs += clock.elapsedUs = elapsedUs;
    for (let sensor = 0; sensor < 2; sensor++) {
      const pulses = sensor == 0 ? firstPulses : secondPulses;
      input.wheels(sensor).count += pulses;
      if (pulses != 0) input.wheels(sensor).edgeUs = input.timeUs;
    }
    odometer.update();
  }
}

export function grips(): i64[] {
  return [first.grip, second.grip];
}

export function trust(): i64[] {
  return [first.isTrusted, second.isTrusted];
}
