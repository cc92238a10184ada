// Two wheels with quadrature sensors: turns the vehicle's true travel into counts and edge times.
import type { WheelReading } from '../generated/frames.js';
import { Slip, type SlideProtection } from './slip.js';

/** How far the diameter of a sound vehicle's wheel can be from the one that its unit was given (ZBMS 17.6). */
export const WHEEL_TOLERANCE_PERCENT = 2;

export interface WheelOptions {
  /** As the firmware believes it; one number, or one for each sensor. */
  diameterMm: number | readonly [number, number];
  pulsesPerTurn: number;
  /** Both counters at the start; set it just below 2^32 to see them wrap. */
  startCount?: number;
}

export type SensorNumber = 0 | 1;

class Wheel {
  diameterFactor = 1;
  readonly slip = new Slip();
  /** The wheel's mean speed in this step over that of rolling. */
  slipFactor = 1;
  isDead = false;
  edgeUs = 0;
  count = 0;
  private readonly nominalPulsesPerM: number;
  /** How far the wheel has turned past its count, from 0 to 1 pulse. Kept apart so that long runs lose no precision. */
  private phase = 0;

  constructor(options: WheelOptions, sensor: SensorNumber, phase: number) {
    const diameterMm = typeof options.diameterMm === 'number' ? options.diameterMm : options.diameterMm[sensor];
    this.nominalPulsesPerM = (1000 * options.pulsesPerTurn) / (Math.PI * diameterMm);
    this.count = options.startCount ?? 0;
    this.phase = phase;
  }

  slipFor(durationUs: number, isBraking: boolean): void {
    const { slip } = this;
    this.slipFactor = 1 + (slip.isSteady ? slip.share : slip.advance(durationUs / 1e6, isBraking));
  }

  /** `trainGain` is by how much the train's speed at the end exceeds its mean speed, as a share of it. */
  roll(distanceM: number, trainGain: number, durationUs: number, toUs: number): void {
    const pulses = (distanceM * this.nominalPulsesPerM * this.slipFactor) / this.diameterFactor;
    const turned = this.phase + pulses;
    const edges = Math.floor(turned);
    this.phase = turned - edges;
    if (edges === 0 || this.isDead) return;
    this.count += edges;
    const gain = Math.max(-1, Math.min(1, trainGain + ((1 + this.slip.share) / this.slipFactor - 1)));
    // The share t of the step that lies after the last edge solves: beyond = (1 + gain) t - gain t².
    const beyond = (edges > 0 ? this.phase : this.phase - 1) / pulses;
    const divisor = 1 + gain + Math.sqrt(Math.max(0, (1 + gain) * (1 + gain) - 4 * gain * beyond));
    this.edgeUs = Math.floor(divisor > 0 ? toUs - (2 * beyond * durationUs) / divisor : toUs);
  }

  write(reading: WheelReading): void {
    reading.count = this.count >>> 0;
    reading.edgeUs = this.edgeUs >>> 0;
  }
}

export class Wheels {
  private readonly wheels: readonly [Wheel, Wheel];
  private lastSpeedMUs = 0;
  private lastDurationUs = 0;

  constructor(options: WheelOptions) {
    // Independent axles do not pulse in step.
    this.wheels = [new Wheel(options, 0, 0.3), new Wheel(options, 1, 0.7)];
  }

  /** Moves the vehicle towards cab A. The acceleration within the step is taken from the step before. */
  roll(distanceM: number, fromUs: number, toUs: number, isBraking = false): void {
    const durationUs = toUs - fromUs;
    if (durationUs <= 0) return;
    this.wheels[0].slipFor(durationUs, isBraking);
    this.wheels[1].slipFor(durationUs, isBraking);
    const speedMUs = distanceM / durationUs;
    if (distanceM !== 0) {
      const weight = this.lastDurationUs === 0 ? 0 : durationUs / (durationUs + this.lastDurationUs);
      const gain = Math.max(-1, Math.min(1, (1 - this.lastSpeedMUs / speedMUs) * weight));
      this.wheels[0].roll(distanceM, gain, durationUs, toUs);
      this.wheels[1].roll(distanceM, gain, durationUs, toUs);
    }
    this.lastSpeedMUs = speedMUs;
    this.lastDurationUs = durationUs;
  }

  write(readings: readonly [WheelReading, WheelReading]): void {
    this.wheels[0].write(readings[0]);
    this.wheels[1].write(readings[1]);
  }

  /** The wheels are that much larger than the firmware believes. */
  setDiameterError(percent: number, sensor?: SensorNumber): void {
    for (const wheel of this.select(sensor)) wheel.diameterFactor = 1 + percent / 100;
  }

  /** The wheels turn that much faster than they would roll. Negative is slide, -100 a locked wheel, and 0 ends it. */
  setSlip(percent: number, sensor?: SensorNumber, withinS = 0): void {
    for (const wheel of this.select(sensor)) wheel.slip.moveTo(percent, withinS);
  }

  /** The wheels slide and recover, each by itself, whenever the train brakes. A depth of 0 ends it. */
  setSlideProtection(protection: SlideProtection, sensor?: SensorNumber): void {
    for (const wheel of this.select(sensor)) wheel.slip.protect(protection);
  }

  /** The truth, in the sense of `setSlip`. */
  slipPercent(sensor: SensorNumber): number {
    return 100 * this.wheels[sensor].slip.share;
  }

  /** The sensor's count and edge time stay as they are. */
  kill(sensor: SensorNumber): void {
    this.wheels[sensor].isDead = true;
  }

  revive(sensor: SensorNumber): void {
    this.wheels[sensor].isDead = false;
  }

  private select(sensor?: SensorNumber): readonly Wheel[] {
    return sensor === undefined ? this.wheels : [this.wheels[sensor]];
  }
}
