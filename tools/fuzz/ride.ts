// Carries a unit on from a saved state, with frames that make sense except where a case says otherwise.
import { LogRecord } from '../../host/generated/events.js';
import { Cab, Contact, InputFrame, OutputFrame, OutputMessage } from '../../host/generated/frames.js';
import { describeEvent } from '../../host/protocol/frames/events.js';
import { InputWriter } from '../../host/protocol/frames/input.js';
import type { Message } from '../../host/protocol/frames/messages.js';
import { outputMessages } from '../../host/protocol/frames/output.js';
import type { Tally } from './property.js';
import type { Journey, Start } from './starts.js';

const TOP_SPEED_MS = 90;

export function eventsOf(output: Uint8Array): string[] {
  return outputMessages(OutputFrame.over(output)).filter(({ type }) => type === OutputMessage.LogRecord)
    .map(({ payload }) => describeEvent(LogRecord.over(payload))).map(({ event, reason }) => `${event} ${reason}`);
}

/** All that can be seen of a unit after a step. */
export interface Sight { output: Uint8Array; curves: number[] }

/** The train takes no notice of the unit's brakes, so twins get the same frames whatever they command. */
export class Ride {
  readonly input = new InputWriter();
  readonly sights: Sight[] = [];
  accelerationMs2 = 0;
  speedMs: number;
  uptimeS: number;
  private readonly pulses: number[];

  constructor(readonly journey: Journey, readonly start: Start, private readonly tally?: Tally) {
    journey.unit.restore(start.state);
    this.input.bytes.set(start.frame.subarray(0, InputFrame.BYTES));
    this.speedMs = start.speedMs;
    this.uptimeS = start.uptimeS;
    const { timeUs } = this.input.frame;
    this.pulses = this.input.wheels.map(({ count, edgeUs }) => {
      const sinceEdge = Math.min((((timeUs - edgeUs) >>> 0) / 1e6) * Math.abs(this.speedMs / journey.pulseM), 0.99);
      return count + (this.speedMs < 0 ? 0.999 - sinceEdge : sinceEdge);
    });
  }

  get antenna(): number {
    return this.input.frame.contacts & Contact.CabB ? Cab.B : Cab.A;
  }

  get output(): OutputFrame | undefined {
    const last = this.sights.at(-1);
    return last && OutputFrame.over(last.output);
  }

  /** `alter` may change the finished frame. What does not fit is dropped, or twins would get it at different times. */
  cycle(messages: readonly Message[] = [], alter = (frame: Uint8Array): Uint8Array => frame): void {
    for (const { type, channel, payload } of messages) this.input.send(type, channel, payload);
    const { unit } = this.journey;
    const output = unit.step(alter(this.input.bytes.subarray(0, this.input.finish()))).slice();
    this.input.discardMessages();
    this.sights.push({ output, curves: unit.curves });
    if (this.tally) for (const event of eventsOf(output)) this.tally.add(event);
    this.advance();
  }

  wait(cycles: number): void {
    for (let count = 0; count < cycles; count++) this.cycle();
  }

  private advance(): void {
    const { cycleUs, pulseM } = this.journey;
    const { frame, wheels } = this.input;
    frame.flags = 0;
    frame.sequence++;
    frame.timeUs += cycleUs;
    this.uptimeS += cycleUs / 1e6;
    const nextMs = this.speedMs + (this.accelerationMs2 * cycleUs) / 1e6;
    if (nextMs * this.speedMs < 0 || Math.abs(nextMs) > TOP_SPEED_MS) this.accelerationMs2 = 0;
    this.speedMs = nextMs * this.speedMs < 0 ? 0 : nextMs;
    const pulsesPerUs = this.speedMs / pulseM / 1e6;
    wheels.forEach((wheel, sensor) => {
      const before = this.pulses[sensor] ?? 0;
      const now = before + pulsesPerUs * cycleUs;
      this.pulses[sensor] = now;
      if (Math.floor(now) === Math.floor(before)) return;
      wheel.count = Math.floor(now);
      const edge = pulsesPerUs > 0 ? Math.floor(now) : Math.ceil(now);
      wheel.edgeUs = frame.timeUs - Math.round((now - edge) / pulsesPerUs);
    });
  }
}

function describeSight({ output, curves }: Sight): string {
  return `${Buffer.from(output).toString('hex')}, curves ${curves.join(' ')}, ${eventsOf(output).join(', ')}`;
}

export function checkAlike(seen: readonly Sight[], twins: readonly Sight[]): void {
  seen.forEach((sight, cycle) => {
    const twin = twins[cycle];
    if (twin && Buffer.compare(sight.output, twin.output) === 0 && sight.curves.join() === twin.curves.join()) return;
    throw new Error(`a refused input shows in cycle ${cycle}:\n  unit ${describeSight(sight)}\n` +
      `  twin ${twin && describeSight(twin)}`);
  });
}
