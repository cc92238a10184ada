// One run, a cycle at a time: the train moves, the track and the driver act, the firmware steps.
import { msToKmh, roundTo } from '../base/units.js';
import { LogRecord } from '../generated/events.js';
import { Contact, Mode, Output, OutputMessage, OutputFrame } from '../generated/frames.js';
import { describeEvent, modeWord } from '../protocol/frames/events.js';
import { outputMessages } from '../protocol/frames/output.js';
import type { Scenario, ScenarioEvent } from '../railway/scenario.js';
import { act, type Tampering } from './actions.js';
import { RuleBook } from './crew.js';
import { Driver } from './driver/driver.js';
import { Script } from './script.js';
import type { Attachment, SystemRun, SystemSimulation } from './system.js';
import { UnitFailure, type Target } from './target.js';
import type { BrakeOutputs } from './train.js';
import { UnitHarness } from './unit.js';
import { World, type Moment } from './world.js';

const FINAL_REST_S = 30;
/** How often the signal box looks whether points that wait have become free. */
const POINTS_LOOK_S = 0.5;
const ALL_RELEASED = Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed;

export type Ending = 'end-of-line' | 'buffer-stop' | 'at-rest' | 'time-up';

/** What became of a route that an event asked for. */
export interface RouteNote extends Moment { route: string[]; isSet: boolean }

/** Watches a run without changing it. */
export interface Observer {
  /** After each cycle, also while the unit is off. */
  onCycle?(simulation: Simulation): void;
  /** Each input frame, just before the unit gets it. The bytes are overwritten by the next. */
  onInput?(frame: Uint8Array): void;
  /** Each intact output frame. The bytes are overwritten by the next. */
  onOutput?(frame: OutputFrame): void;
  onLogRecord?(record: LogRecord): void;
  onEvent?(event: ScenarioEvent): void;
}

export class Simulation {
  readonly world: World;
  readonly unit: UnitHarness;
  readonly system: SystemRun;
  readonly driver: Driver;
  readonly script: Script;
  readonly attachments: Attachment[];
  readonly tampering: Tampering = { hasServiceBrakeFailed: false, jitterShare: 0, isNextCycleLate: false };
  readonly routeNotes: RouteNote[] = [];
  /** The unit has trapped or fallen silent since it was last switched on. */
  hasUnitFailed = false;
  /** What the target said of the first such failure. It differs from target to target, so no event holds it. */
  unitFailureCause: string | undefined;
  private readonly brakeOutputs: BrakeOutputs = { emergency: true, service: true, tractionCut: true };
  private readonly cycleUs: number;
  private readonly changesOverByItself: boolean;
  /** What each cycle needs of the scenario. Its objects differ in shape from run to run, and so are slow to read. */
  private readonly settings: { maxTimeS: number; hasStops: boolean; effortContacts: readonly string[] | undefined };
  private elapsedUs = 0;
  private restS = 0;
  private quietS = 0;
  private looksAtPointsS = 0;

  constructor(
    scenario: Scenario, system: SystemSimulation, readonly target: Target, private observers: readonly Observer[] = [],
  ) {
    this.unit = new UnitHarness(scenario, target, system.configuration(scenario.vehicle));
    this.world = new World(scenario, this.unit.input);
    this.system = system.start(this.world);
    this.attachments = [this.system, ...(system.attach?.(this.world) ?? [])];
    const { seat, procedures } = this.system;
    this.driver = new Driver(seat, procedures, new RuleBook(this.world, system.failureTable), scenario.seed);
    this.driver.become(scenario.driver);
    this.script = new Script(this.world, (event) => this.apply(event));
    this.cycleUs = Math.round(scenario.vehicle.cycle_ms * 1000);
    this.changesOverByItself = system.lacksChangeOver ?? false;
    this.settings = {
      maxTimeS: scenario.max_time_s,
      hasStops: scenario.stops !== undefined,
      effortContacts: scenario.vehicle.effort_contacts,
    };
    this.world.cabs.set(Contact.RackRegime, this.world.train.isOnRack && scenario.vehicle.rack !== undefined);
    this.switchPower(true);
    if (scenario.driver !== 'absent') {
      this.script.schedule(0.5, { cab: scenario.start.direction === 'up' ? 'a' : 'b' }, -2);
    }
  }

  /** For an observer that needs the simulation in order to be made. */
  watch<T extends Observer>(observer: T): T {
    this.observers = [...this.observers, observer];
    return observer;
  }

  /** Makes something happen now; its trigger is ignored. */
  apply(event: ScenarioEvent): void {
    this.quietS = 0;
    act(this, event);
    const { route } = event;
    if (route) this.routeNotes.push({ ...this.moment, route, isSet: !this.world.signalBox.isWaiting });
    for (const attachment of this.attachments) attachment.handle?.(event);
    for (const observer of this.observers) observer.onEvent?.(event);
  }

  switchPower(isOn: boolean): void {
    if (isOn === this.world.isPowered) return;
    this.world.isPowered = isOn;
    this.world.darkenOutput();
    this.hasUnitFailed = false;
    if (isOn) this.unit.powerOn();
    else this.note('mode', 'power-off');
  }

  get moment(): Moment {
    const { timeS, train, output } = this.world;
    return {
      time_s: roundTo(timeS, 3),
      position_m: roundTo(train.frontM, 3),
      speed_kmh: roundTo(msToKmh(train.speedMs), 3),
      mode: modeWord(this.hasUnitFailed ? Mode.SF : output.mode),
    };
  }

  get ending(): Ending | undefined {
    const { train, timeS, path, struckBufferStop } = this.world;
    if (struckBufferStop) return 'buffer-stop';
    const hasLeft = train.velocityMs > 0 ? train.endAM >= path.toM : train.velocityMs < 0 &&
      (train.facing === 1 ? train.endAM : train.frontM) <= path.fromM;
    if (hasLeft) return 'end-of-line';
    if (this.quietS >= FINAL_REST_S && !this.script.hasMoreAtRest) return 'at-rest';
    return timeS >= this.settings.maxTimeS ? 'time-up' : undefined;
  }

  private note(event: string, reason: string, detail = 0): void {
    this.world.events.push(Object.assign(this.moment, { event, reason, detail }));
  }

  private nextCycleUs(): number {
    const { tampering, cycleUs } = this;
    const isLate = tampering.isNextCycleLate;
    tampering.isNextCycleLate = false;
    if (isLate) return cycleUs * 3;
    if (tampering.jitterShare === 0) return cycleUs;
    return Math.round(cycleUs * (1 + this.world.random.between(-tampering.jitterShare, tampering.jitterShare)));
  }

  private moveTrain(): void {
    const { world, brakeOutputs } = this;
    // The isolation switch bridges the outputs, whatever the unit does (ZBMS 9.1.4).
    const outputs = world.cabs.isClosed(Contact.Isolation) ? ALL_RELEASED : world.output.outputs;
    const hasService = !this.tampering.hasServiceBrakeFailed;
    brakeOutputs.emergency = (outputs & Output.EmergencyReleased) === 0;
    brakeOutputs.service = hasService && (outputs & Output.ServiceReleased) === 0;
    brakeOutputs.tractionCut = hasService && (outputs & Output.TractionAllowed) === 0;

    const stepUs = this.nextCycleUs();
    const stepS = stepUs / 1e6;
    this.elapsedUs += stepUs;
    world.timeS = this.elapsedUs / 1e6;
    world.fromUs = world.toUs;
    world.toUs += stepUs;
    world.train.isInRackRegime = this.changesOverByItself || world.cabs.isClosed(Contact.RackRegime);
    world.movedM = world.train.advance(brakeOutputs, stepS);
    this.unit.wheels.roll(world.movedM, world.fromUs, world.toUs, world.train.canSlide);
    this.switchEffortContacts();
    const isAtRest = world.movedM === 0;
    this.restS = isAtRest ? this.restS + stepS : 0;
    this.quietS = isAtRest && world.cabs.isIdle && !world.timetable.isDwelling ? this.quietS + stepS : 0;
  }

  private followJourney(): void {
    const { world, world: { signalBox, timeS } } = this;
    if (signalBox.isWaiting && timeS >= this.looksAtPointsS) {
      this.looksAtPointsS = timeS + POINTS_LOOK_S;
      world.workPoints();
      const route = this.routeNotes.at(-1)?.route ?? world.scenario.route ?? [];
      if (!signalBox.isWaiting) this.routeNotes.push({ ...this.moment, route, isSet: true });
    }
    if (signalBox.path !== world.path) {
      world.followPoints();
      for (const attachment of this.attachments) attachment.followPath?.();
    }
    if (this.settings.hasStops) world.timetable.update(world.path, world.train, timeS);
  }

  private switchEffortContacts(): void {
    const { world: { cabs, train }, settings: { effortContacts: fitted } } = this;
    if (fitted === undefined) return;
    cabs.set(Contact.Braking, fitted.includes('braking') && train.brakeMs2 > 0);
    cabs.set(Contact.Traction, fitted.includes('traction') && train.tractionMs2 > 0);
  }

  private takeOutput(): void {
    const output = this.unit.readOutput();
    this.world.output = output;
    for (const observer of this.observers) observer.onOutput?.(output);
    if (output.lengthBytes > OutputFrame.BYTES) this.takeMessages(output);
  }

  private takeMessages(output: OutputFrame): void {
    for (const message of outputMessages(output)) {
      if (message.type === OutputMessage.LogRecord) {
        const record = LogRecord.over(message.payload);
        const { event, reason, detail } = describeEvent(record);
        this.note(event, reason, detail);
        for (const observer of this.observers) observer.onLogRecord?.(record);
      } else if (message.type === OutputMessage.PersistentState) {
        this.unit.persistentState = message.payload;
      } else {
        for (const attachment of this.attachments) attachment.receive?.(message);
      }
    }
  }

  private fail(error: unknown): void {
    if (!(error instanceof UnitFailure)) throw error;
    this.hasUnitFailed = true;
    this.unitFailureCause ??= error.message;
    this.world.darkenOutput();
    this.note('fault', 'trap');
    this.note('emergency-brake', 'trap');
  }

  private stepUnit(): Promise<void> | undefined {
    const lengthBytes = this.unit.writeInput(this.world);
    for (const observer of this.observers) observer.onInput?.(this.target.input.subarray(0, lengthBytes));
    try {
      const pending = this.target.step(lengthBytes);
      if (pending) return pending.then(() => this.takeOutput()).catch((error: unknown) => this.fail(error));
      this.takeOutput();
    } catch (error) {
      this.fail(error);
    }
    return undefined;
  }

  private observe(): undefined {
    for (const observer of this.observers) observer.onCycle?.(this);
  }

  /** Runs one cycle. Returns a promise only on a target outside this process. */
  cycle(): Promise<void> | undefined {
    this.moveTrain();
    this.script.play(this.restS);
    this.followJourney();
    this.driver.drive();
    if (this.world.transmissions.length > 0) this.world.transmissions.length = 0;
    for (const attachment of this.attachments) attachment.transmit();
    if (!this.world.isPowered || this.hasUnitFailed) {
      this.unit.input.discardMessages();
      return this.observe();
    }
    return this.stepUnit()?.then(() => this.observe()) ?? this.observe();
  }
}
