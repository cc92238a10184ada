// One quadrature sensor: distance from its count, and speed from the time between edges.
import { WheelReading } from '../generated/frames';
import { input } from '../io/input';
import { TOP_SPEED_MM_S, clamp } from './arithmetic';
import { later, over, runUm, smaller } from './compact';
import * as limits from './limits';

/** Edges closer than this are measured together with the next, so that the clock's resolution does not matter. */
const SHORTEST_WINDOW_US = 4000;
const LONGEST_WINDOW_US = 1_000_000;
/** With no new edge for this long the wheel is taken to stand. */
export const AT_REST_US = 700_000;

/** Rounds towards zero, by less than 1 mm/s. Two steps keep the division in 32 bits. */
function speedMmS(distanceUm: i32, timeUs: i32): i32 {
  return min(distanceUm / timeUs, TOP_SPEED_MM_S / 1000) * 1000 + ((distanceUm % timeUs) * 1000) / timeUs;
}

/** A sample is the mean speed between two edges, which is the speed in the middle of that window. */
@unmanaged
export class Sensor {
  /** Travel towards cab A in this cycle. */
  stepUm: i32;
  /** +1 towards cab A or -1, by the last edge. */
  heading: i32;
  /** The last three samples, newest first; magnitudes. */
  sampleMmS: i32;
  previousMmS: i32;
  earlierMmS: i32;
  /** From the middle of the previous sample to that of the newest. */
  spacingUs: i32;
  sinceEdgeUs: i32;
  private windowUs: i32;
  private sinceWindowUs: i32;
  /** Stops at 2. */
  private sampleCount: i32;
  private count: u32;
  /** The edge that closed the last window. The one between counts n - 1 and n is number n in both directions. */
  private edge: u32;
  private pulseUm: i32;
  private pulseRestNm: i32;
  private spareNm: i32;

  /** Expects zeroed fields. */
  start(reading: WheelReading, pulseNm: i32): void {
    this.pulseUm = pulseNm / 1000;
    this.pulseRestNm = pulseNm % 1000;
    this.count = reading.count;
    this.edge = reading.count;
    this.heading = 1;
  }

  /** True if there is a new sample that can be compared with the one before. */
  read(reading: WheelReading, elapsedUs: i32): bool {
    const count = reading.count;
    const pulses = clamp(count - this.count, -limits.mostPulses, limits.mostPulses);
    this.count = count;
    // The remainder is carried, so the distance does not drift.
    const restNm = this.spareNm + pulses * this.pulseRestNm;
    this.stepUm = pulses * this.pulseUm + restNm / 1000;
    this.spareNm = restNm % 1000;
    const sinceWindowUs = min(this.sinceWindowUs + elapsedUs, LONGEST_WINDOW_US);
    this.sinceWindowUs = sinceWindowUs;
    if (pulses == 0) {
      this.sinceEdgeUs = later(this.sinceEdgeUs, elapsedUs);
      return false;
    }
    this.heading = pulses > 0 ? 1 : -1;
    // An edge that was counted in this cycle lies within it, whatever its time says.
    const sinceEdgeUs = clamp(input.timeUs - reading.edgeUs, 0, elapsedUs);
    this.sinceEdgeUs = sinceEdgeUs;
    const edge = count + <u32>(pulses < 0);
    const edges = <i32>min<u32>(abs<i32>(edge - this.edge), limits.mostPulses);
    const windowUs = sinceWindowUs - sinceEdgeUs;
    // A wheel that trembles across one edge has not moved.
    if (edges == 0 || windowUs < SHORTEST_WINDOW_US) return false;
    this.edge = edge;
    this.sinceWindowUs = sinceEdgeUs;
    return this.addSample(edges, windowUs);
  }

  /** Since the middle of the newest sample. */
  get ageUs(): i32 {
    return this.sinceWindowUs + (this.windowUs >> 1);
  }

  /** A wheel that has not turned since power-on is at rest as soon as it is known to be slower than a crawl. */
  @inline
  get isAtRest(): bool {
    if (this.sampleCount == 0) return runUm(limits.crawlMmS, this.sinceWindowUs) > 2 * this.pulseUm;
    return this.sinceWindowUs >= AT_REST_US;
  }

  /** True if the wheel would have turned two more pulses by now even under the hardest braking. */
  get isOverdue(): bool {
    // The first test spares the steady cycle the rest.
    if (<i64>this.sampleMmS * (this.sinceEdgeUs >> 10) <= this.pulseUm || this.sampleCount < 2) return false;
    const atEdgeMmS = this.sampleMmS - over(limits.lossMmS2, this.windowUs >> 1);
    if (atEdgeMmS <= 0) return false;
    const rollingUs = smaller(this.sinceEdgeUs, ((atEdgeMmS * 1000) / limits.lossMmS2) * 1000);
    return runUm(atEdgeMmS - over(limits.lossMmS2, rollingUs >> 1), rollingUs) > 2 * this.pulseUm;
  }

  /** The newest sample, lowered once the next edge is so late that the wheel must have slowed. */
  get turningMmS(): i32 {
    return min(this.sampleMmS, (this.pulseUm * 2000) / (this.sinceEdgeUs + 1));
  }

  private addSample(pulses: i32, windowUs: i32): bool {
    this.earlierMmS = this.previousMmS;
    this.previousMmS = this.sampleMmS;
    this.sampleMmS = speedMmS(pulses * this.pulseUm + (pulses * this.pulseRestNm) / 1000, windowUs);
    this.spacingUs = (this.windowUs + windowUs) >> 1;
    this.windowUs = windowUs;
    if (this.sampleCount == 2) return true;
    // The first window opened at power-on and not at an edge, so it is a pulse out and nothing is compared with it.
    this.sampleCount++;
    this.previousMmS = this.sampleMmS;
    return false;
  }
}
