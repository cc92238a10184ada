// Judges a run by its scenario's `expect`.
import { msToKmh } from '../base/units.js';
import { JURIDICAL_WORDS, LAMP_WORDS, OUTPUT_WORDS, SOUND_WORDS, type OutputFrame } from '../generated/frames.js';
import { displayText } from '../protocol/frames/output.js';
import { positionText } from '../railway/kilometres.js';
import type { EventPattern, Scenario } from '../railway/scenario.js';
import type { Ending, Observer, Simulation } from '../simulator/simulation.js';
import type { Moment, RunEvent } from '../simulator/world.js';

function matches(event: RunEvent, pattern: EventPattern): boolean {
  if (typeof pattern === 'string') return event.event === pattern;
  const isInPlace = pattern.between_m === undefined ||
    (event.position_m >= Math.min(...pattern.between_m) && event.position_m <= Math.max(...pattern.between_m));
  return isInPlace && event.event === pattern.event && (pattern.reason ?? event.reason) === event.reason &&
    (pattern.mode ?? event.mode) === event.mode;
}

const name = (pattern: EventPattern): string => (typeof pattern === 'string' ? pattern : Object.values(pattern)
  .map((part) => (Array.isArray(part) ? `between ${part.join(' and ')} m` : part)).join(' '));

const BIT_WORDS = { lamps: LAMP_WORDS, sounds: SOUND_WORDS, outputs: OUTPUT_WORDS, juridical: JURIDICAL_WORDS };
type BitField = keyof typeof BIT_WORDS;

/** Waits for bits of one field of the output frame to be set, one after another. */
class RisingBits {
  private readonly bits: number[];
  private seen = 0;
  private before = 0;

  constructor(private readonly field: BitField, private readonly wanted: readonly string[]) {
    const known = Object.entries(BIT_WORDS[field]);
    this.bits = wanted.map((word) => Number(known.find(([, other]) => other === word)?.[0]));
  }

  watch(output: OutputFrame): void {
    let risen = output[this.field] & ~this.before;
    this.before = output[this.field];
    while (risen & (this.bits[this.seen] ?? 0)) risen &= ~(this.bits[this.seen++] as number);
  }

  *failures(): Generator<string> {
    const [before, missing] = [this.wanted[this.seen - 1], this.wanted[this.seen]];
    if (missing !== undefined)
      yield`${this.field}: ${missing} never came on${before === undefined ? '' : ` after ${before}`}`;
  }
}

export class Expectations implements Observer {
  private topSpeedMs = 0;
  private displaysSeen = 0;
  private readonly rising: RisingBits[];

  constructor(private readonly expected: Scenario['expect']) {
    this.rising = (Object.keys(BIT_WORDS) as BitField[]).filter((field) => expected[field].length > 0)
      .map((field) => new RisingBits(field, expected[field]));
  }

  onCycle({ world }: Simulation): void {
    this.topSpeedMs = Math.max(this.topSpeedMs, world.train.speedMs);
    for (const bits of this.rising) bits.watch(world.output);
    const { displays } = this.expected;
    if (this.displaysSeen < displays.length &&
      displayText(world.output).trim() === displays[this.displaysSeen]?.trim()) {
      this.displaysSeen++;
    }
  }

  private *eventFailures(events: readonly RunEvent[]): Generator<string> {
    const wanted = this.expected.events;
    const seen = events.reduce((count, event) => {
      const pattern = wanted[count];
      return pattern !== undefined && matches(event, pattern) ? count + 1 : count;
    }, 0);
    const [before, missing] = [wanted[seen - 1], wanted[seen]];
    if (missing !== undefined) yield `no ${name(missing)}${before === undefined ? '' : ` after ${name(before)}`}`;
    for (const pattern of this.expected.never) {
      const found = events.find((event) => matches(event, pattern));
      if (!found) continue;
      const place = positionText(found.position_m, found.position_km);
      yield `${found.event} (${found.reason}) at ${place}, which should never occur`;
    }
  }

  *failures(events: readonly RunEvent[], end: Moment, ending: Ending): Generator<string> {
    const { stops_between_m: range, arrives, end_mode: mode, max_speed_kmh: topKmh, displays } = this.expected;
    yield* this.eventFailures(events);
    const place = positionText(end.position_m, end.position_km);
    if (range && end.speed_kmh > 0)
      yield `the train did not stop: it ended at ${place} with ${end.speed_kmh.toFixed(1)} km/h`;
    else if (range && (end.position_m < Math.min(...range) || end.position_m > Math.max(...range))) {
      yield `the train stopped at ${place}, not between ${range[0]} and ${range[1]} m`;
    }
    if (arrives !== undefined && arrives !== (ending === 'end-of-line')) {
      yield arrives
        ? `the train ended at ${place}, before the end of the line`
        : 'the train reached the end of the line';
    }
    if (mode !== undefined && mode !== end.mode) yield `the run ended in mode ${end.mode}, not ${mode}`;
    const reachedKmh = msToKmh(this.topSpeedMs);
    if (topKmh !== undefined && reachedKmh > topKmh)
      yield`the train reached ${reachedKmh.toFixed(2)} km/h, above ${topKmh}`;
    for (const bits of this.rising) yield* bits.failures();
    if (this.displaysSeen < displays.length) yield `the display never showed "${displays[this.displaysSeen]}"`;
  }
}
