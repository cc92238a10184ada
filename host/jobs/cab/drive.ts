// One drive by a person. Every input becomes a timed scenario event, so the saved drive replays to the same frames.
import { createHash } from 'node:crypto';
import { Document, isSeq, visit } from 'yaml';
import { InputError } from '../../base/errors.js';
import { roundTo } from '../../base/units.js';
import { MAX_ROWS } from '../../railway/fields.js';
import type { DriverChoice, Scenario, ScenarioEvent } from '../../railway/scenario.js';
import { RadioRun } from '../../simulator/radio/index.js';
import { Simulation } from '../../simulator/simulation.js';
import type { Target } from '../../simulator/target.js';
import { systemFor } from '../../systems/index.js';
import type { CabName } from '../../systems/shared/display/protocol.js';
import { Digest } from '../run/digest.js';
import { Sampler } from '../run/sampler.js';
import { Journal } from './journal.js';

const MAX_WAITING_STROKES = 64;
/** A scenario file holds no more; the closing note takes the last row. */
const MAX_EVENTS = MAX_ROWS - 1;

export class Drive {
  readonly simulation: Simulation;
  readonly journal = new Journal();
  /** What `zbms run` gives for the saved drive. */
  readonly digest: Digest;
  readonly radio: RadioRun | undefined;
  /** Why the drive cannot go on. */
  ending: string | undefined;
  driver: DriverChoice = 'absent';
  /** Where the driver is from the next cycle on. */
  cab: CabName | 'none' = 'none';
  private readonly inputs: ScenarioEvent[] = [];
  /** One for each cycle, so that the unit sees even the shortest tap. */
  private readonly strokes: { action: ScenarioEvent; cab: CabName | undefined }[] = [];
  private strokeDueS = 0;

  /** `scenario` comes from `forPerson`. */
  constructor(private readonly scenario: Scenario, target: Target) {
    const system = systemFor(scenario);
    const sampler = new Sampler(system.product, (sample) => this.journal.add(sample));
    this.digest = new Digest(target, createHash('sha256'));
    const observers = [this.digest, sampler, { onEvent: (event: ScenarioEvent) => this.notice(event) }];
    this.simulation = new Simulation(scenario, system, target, observers);
    this.radio = this.simulation.attachments.find((attachment) => attachment instanceof RadioRun);
    this.overhearRadio();
  }

  /** The simulated network carries no speech, so the person gets the controller's words in writing. */
  private overhearRadio(): void {
    const mobile = this.radio?.scene?.modem.mobile;
    if (!mobile) return;
    const { hear } = mobile;
    mobile.hear = (words) => {
      this.journal.addSpeech(this.simulation.moment, words);
      hear(words);
    };
  }

  get timeS(): number {
    return this.simulation.world.timeS;
  }

  /** An input has not reached the unit yet. */
  get isInputWaiting(): boolean {
    return this.strokes.length > 0 || (this.inputs.at(-1)?.at_s ?? 0) > this.timeS;
  }

  private get nextCycleS(): number {
    return roundTo(this.timeS + this.scenario.vehicle.cycle_ms / 1000, 3);
  }

  private notice(event: ScenarioEvent): void {
    this.driver = event.driver ?? this.driver;
    this.journal.addAction(this.simulation.moment, event);
  }

  /** Makes something happen in the next cycle. */
  act(action: ScenarioEvent): void {
    const index = this.scenario.events.length + this.inputs.length;
    if (index >= MAX_EVENTS) this.ending ??= `A drive holds at most ${MAX_EVENTS} inputs`;
    if (this.ending !== undefined) return;
    const event = { at_s: this.nextCycleS, ...action };
    this.cab = action.cab ?? this.cab;
    this.inputs.push(event);
    this.simulation.script.schedule(event.at_s, event, index);
  }

  get hasRoomForStroke(): boolean {
    return this.strokes.length < MAX_WAITING_STROKES;
  }

  /** An input from the display of `cab`, or without one a release of keys, which holds wherever the driver is. */
  stroke(action: ScenarioEvent, cab?: CabName): void {
    this.strokes.push({ action, cab });
  }

  private playStroke(): void {
    // After a cycle that jitter cut short, the previous stroke may not have reached the unit yet.
    const stroke = this.timeS < this.strokeDueS ? undefined : this.strokes.shift();
    // The driver may have left the cab while its key was waiting.
    if (!stroke || (stroke.cab ?? this.cab) !== this.cab) return;
    this.strokeDueS = this.nextCycleS;
    this.act(stroke.action);
  }

  async cycle(): Promise<void> {
    this.playStroke();
    try {
      await this.simulation.cycle();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.ending = error.message;
    }
    if (this.simulation.ending === 'end-of-line') this.ending = 'The train has reached the end of the line';
    if (this.simulation.ending === 'buffer-stop') this.ending = 'The train has run into a buffer stop';
  }

  /** A scenario file that stands alone, and expects the events of this drive. */
  toYaml(): string {
    const endS = Math.max(this.timeS, 0.1);
    const { name, system, seed, start, train_data, driver, vehicle, line, format_version } = this.scenario;
    const { route, stops } = this.scenario;
    const happened = this.simulation.world.events.slice(0, MAX_ROWS).map(({ event, reason }) => ({ event, reason }));
    const document = new Document({
      format_version, name, system, seed, start, train_data, route, stops, driver, max_time_s: endS,
      events: [...this.scenario.events, ...this.inputs, { at_s: endS, note: 'end of the drive' }],
      expect: { events: happened },
      vehicle, line,
    }, { aliasDuplicateObjects: false });
    visit(document, { Map: (_key, map, path) => void (map.flow = isSeq(path.at(-1))) });
    document.commentBefore = ' A drive saved from "zbms cab". "zbms run" replays it.';
    return document.toString({ lineWidth: 0 });
  }
}
