// The pages' line to the simulator: the desk's levers and the instructor's switches one way, snapshots the other.
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { msToKmh } from '../../base/units.js';
import { CONTACT_WORDS, OUTPUT_WORDS } from '../../generated/frames.js';
import { wordsOf } from '../../protocol/frames/words.js';
import { failureActions } from '../../railway/failure-keys.js';
import { FAULT_KEYS, faultKeys } from '../../railway/faults.js';
import { networkOf, sectionsNamed } from '../../railway/path.js';
import { radioActions } from '../../railway/radio-keys.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { SYSTEMS } from '../../systems/index.js';
import { eventSchema } from '../../systems/schemas.js';
import { MAX_LINES_PER_S } from '../../systems/shared/display/protocol.js';
import type { Displays } from './displays.js';
import type { Drive } from './drive.js';
import { pointOf } from './journal.js';
import type { Pacer } from './pacer.js';
import type { Report, Snapshot } from './page/messages.js';
import { RateLimit } from './rate-limit.js';
import { Scenery, rangeM } from './scenery.js';

const SNAPSHOT_MS = 40;
const MAX_RATE = 100;
const SPEECH_SHOWN_S = 20;
/** Keys are not among them: they reach the unit through the display interface and nowhere else. */
const PAGE_ACTIONS = [
  'lever', 'reverser', 'cab', 'regime', 'driver', 'signal', 'aspect', 'power', 'isolation', 'non_leading',
  'route', 'radio', ...Object.keys(faultKeys), ...Object.keys(failureActions),
  ...SYSTEMS.flatMap(({ keys }) => Object.keys(keys.action ?? {})),
];

const command = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('act'), action: z.record(z.string(), z.unknown()) }),
  z.strictObject({ type: z.literal('pace'), rate: z.number().min(0.1).max(MAX_RATE), isPaused: z.boolean() }),
  z.strictObject({ type: z.literal('restart') }),
]);

function valid<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new InputError(error.issues.map(({ path, message }) => [...path, message].join(': ')).join('; '));
  return data;
}

/** How much of which drive a page has had. */
interface Seen { drive?: Drive; course: number; entries: number }

export class Controls {
  private readonly pages = new Map<WebSocket, Seen>();
  private readonly sceneries = new WeakMap<Drive, Scenery>();
  private publishedMs = 0;

  constructor(
    private readonly pacer: Pacer, private readonly displays: Displays, private readonly targetName: string,
  ) {}

  accept(page: WebSocket): void {
    const { name, system, vehicle, line } = this.pacer.scenario;
    const { maxSpeedKmh } = this.pacer.drive.simulation.world.consist;
    const rate = new RateLimit(MAX_LINES_PER_S);
    this.pages.set(page, { course: 0, entries: 0 });
    page.on('close', () => this.pages.delete(page));
    page.on('message', (data) => (rate.isExceeded() ? page.terminate() : this.obey(page, String(data))));
    this.send(page, {
      type: 'setup', name, system, target: this.targetName, hasRack: vehicle.rack !== undefined,
      hasPoints: networkOf(line).points.length > 0,
      maxSpeedKmh, rangeM: rangeM(maxSpeedKmh), faults: FAULT_KEYS, country: line.country,
      radioHappenings: vehicle.radio ? radioActions.radio.unwrap().options[0].options : [],
    });
  }

  private send(page: WebSocket, report: Report): void {
    page.send(JSON.stringify(report));
  }

  private obey(page: WebSocket, text: string): void {
    try {
      const given = valid(command, JSON.parse(text));
      if (given.type === 'act') this.pacer.drive.act(this.checkedAction(given.action));
      else if (given.type === 'restart') this.pacer.restart();
      else [this.pacer.rate, this.pacer.isPaused] = [given.rate, given.isPaused];
    } catch (error) {
      if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
      if (page.bufferedAmount === 0) this.send(page, { type: 'refusal', message: error.message });
    }
  }

  /** Only what a scenario file may hold, so that a saved drive can always be read. */
  private checkedAction(action: Record<string, unknown>): ScenarioEvent {
    const barred = Object.keys(action).find((key) => !PAGE_ACTIONS.includes(key));
    if (barred) throw new InputError(`${barred}: is not an action of the page`);
    const event = valid(eventSchema, { ...action, at_s: 0 });
    delete event.at_s;
    const { line } = this.pacer.scenario;
    const signal = line.signals.find(({ name, buffer_stop }) => name === event.signal && !buffer_stop);
    if (event.signal !== undefined && !signal) throw new InputError(`the line has no signal "${event.signal}"`);
    const unknown = event.route?.find((name) => !sectionsNamed(line, name));
    if (unknown !== undefined) throw new InputError(`the line has no track "${unknown}"`);
    const [refusal] = SYSTEMS.flatMap(({ cab }) => cab.refusalOf?.(event) ?? []);
    if (refusal) throw new InputError(refusal);
    if (event.radio && (typeof event.radio !== 'string' || !this.pacer.drive.radio)) {
      throw new InputError('radio: takes one word, in a cab that has a radio');
    }
    return event;
  }

  private common(drive: Drive): Omit<Snapshot, 'isNewDrive' | 'course' | 'entries'> {
    const { simulation: { world, moment }, journal: { latest, speech }, timeS, ending, cab, driver } = drive;
    const { alongM, facing, speedMs, lever, reverser } = world.train;
    const scenery = this.sceneries.get(drive) ?? new Scenery(drive.simulation);
    this.sceneries.set(drive, scenery);
    return {
      type: 'snapshot', timeS, ending, cab, lever, reverser,
      rate: this.pacer.rate,
      isPaused: this.pacer.isPaused,
      mode: moment.mode,
      now: { alongM, facing, kmh: msToKmh(speedMs), curvesKmh: latest ? pointOf(latest).curvesKmh : [] },
      driver: typeof driver === 'string' ? driver : 'other',
      isPowered: world.isPowered,
      contacts: wordsOf(world.cabs.contacts, CONTACT_WORDS),
      outputs: wordsOf(world.output.outputs, OUTPUT_WORDS),
      displays: this.displays.attached,
      speech: speech && timeS < speech.timeS + SPEECH_SHOWN_S ? speech.text : undefined,
      interval: latest && scenery.interval(latest),
      ...scenery.around(),
    };
  }

  publish(): void {
    if (this.pages.size === 0 || performance.now() < this.publishedMs + SNAPSHOT_MS) return;
    this.publishedMs = performance.now();
    const { drive } = this.pacer;
    const { course, entries } = drive.journal;
    const common = this.common(drive);
    for (const [page, seen] of this.pages) {
      // A slow page skips snapshots.
      if (page.bufferedAmount > 0) continue;
      const isNewDrive = seen.drive !== drive;
      const from = isNewDrive ? { course: 0, entries: 0 } : seen;
      const news = { course: course.since(from.course), entries: entries.since(from.entries) };
      this.send(page, { ...common, isNewDrive, ...news });
      this.pages.set(page, { drive, course: course.count, entries: entries.count });
    }
  }
}
