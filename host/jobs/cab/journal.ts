// What the instructor looks back on: the recent course of speed and curves, and what has happened.
import { roundTo } from '../../base/units.js';
import { explainReason } from '../../protocol/frames/events.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Words } from '../../simulator/radio/network.js';
import type { Moment } from '../../simulator/world.js';
import type { Sample } from '../run/sampler.js';
import type { CoursePoint, Entry } from './page/messages.js';
import { TRIGGERS } from './prepare.js';

const POINT_SPACING_M = 2;
/** Too frequent to list, or not an action. */
const UNLISTED = [...TRIGGERS, 'lever', 'hold', 'radio_keys', 'note'];
const SPEECHES: Record<Words, string> = {
  'stop': 'Stop your train.',
  'emergency-ended': 'The emergency is over.',
  'emergency-closed': 'The emergency is over.',
  'restart': 'Take down your authorisation to restart.',
  'written-order': 'Take down a written order.',
};

/** Keeps the latest items. Each reader remembers the `count` that it has seen. */
class Feed<T> {
  count = 0;
  private readonly items: T[] = [];

  constructor(private readonly capacity: number) {}

  get last(): T | undefined {
    return this.items.at(-1);
  }

  add(item: T): void {
    if (this.items.push(item) > this.capacity) this.items.shift();
    this.count++;
  }

  since(seen: number): T[] {
    return this.items.slice(Math.max(0, this.items.length - (this.count - seen)));
  }
}

export function pointOf({ moment, facing, curvesKmh }: Sample): CoursePoint {
  return {
    alongM: facing * moment.position_m,
    facing,
    kmh: moment.speed_kmh,
    curvesKmh: curvesKmh.map((kmh) => (kmh === undefined ? null : roundTo(kmh, 1))),
  };
}

/** Leaves out the defaults that reading a file has filled in. */
function worded(value: unknown): string {
  if (Array.isArray(value)) return value.join(', ') || 'none';
  if (typeof value !== 'object' || value === null) return String(value);
  return Object.entries(value).filter(([, inner]) => inner !== false && inner !== undefined && String(inner) !== '')
    .map(([key, inner]) => `${key} ${worded(inner)}`).join(', ');
}

export class Journal {
  readonly course = new Feed<CoursePoint>(2000);
  readonly entries = new Feed<Entry>(200);
  latest: Sample | undefined;
  /** What the controller said last. */
  speech: Entry | undefined;

  add(sample: Sample): void {
    this.latest = sample;
    const [point, last] = [pointOf(sample), this.course.last];
    if (!last || Math.abs(point.alongM - last.alongM) >= POINT_SPACING_M) this.course.add(point);
    for (const { time_s: timeS, position_m: positionM, mode, event, reason } of sample.events) {
      if (event === 'balise-group' && reason === 'none') continue;
      const meaning = reason === 'none' ? '' : explainReason(reason, event);
      this.entries.add({ timeS, positionM, event, text: event === 'mode' ? `${mode}: ${meaning}` : meaning });
    }
  }

  addSpeech({ time_s: timeS, position_m: positionM }: Moment, words: Words): void {
    this.speech = { timeS, positionM, event: 'controller', text: SPEECHES[words] };
    this.entries.add(this.speech);
  }

  addAction({ time_s: timeS, position_m: positionM }: Moment, action: ScenarioEvent): void {
    const text = Object.entries(action).filter(([key]) => !UNLISTED.includes(key))
      .map(([key, value]) => `${key}: ${worded(value)}`).join(', ');
    if (text !== '') this.entries.add({ timeS, positionM, event: 'action', text });
  }
}
