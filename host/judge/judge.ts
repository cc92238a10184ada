// The judge of one run. It tells the duties what happens, and shares no code with the firmware.
import { Cab, InputFrame, Mode, NO_GROUP, OutputFrame } from '../generated/frames.js';
import { readMessages, type Message } from '../protocol/frames/messages.js';
import { outputMessages } from '../protocol/frames/output.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Ending, Observer, Simulation } from '../simulator/simulation.js';
import type { RunEvent, Transmission } from '../simulator/world.js';
import { EVERY_MODE, IDLE, type DutyGroup, type Idle, type Watcher } from './duty.js';
import { Findings } from './findings.js';
import { LoopHearing, arrivedWhole } from './passages.js';
import type { Rules } from './rules.js';
import { Verdict, type OpenDemand } from './verdict.js';
import { Witness } from './witness.js';

/** `check` is bound once, since looking it up on so many kinds of watcher is slow. */
interface Seat { watcher: Watcher; modes: readonly number[]; check: Check | undefined }
type Frequent = 'onInputMessage' | 'onOutputMessage' | 'onLoop' | 'onBalise' | 'onGroup' | 'onUnitEvent';
type Check = () => Idle;

const seatOf = (watcher: Watcher, modes: readonly number[]): Seat =>
  ({ watcher, modes, check: watcher.check?.bind(watcher) });

export class Judge<Run = unknown> implements Observer {
  readonly findings: Findings;
  private readonly witness: Witness;
  private readonly seats: Seat[];
  private readonly all: Watcher[];
  /** Those that listen to each of the things that happen often. */
  private readonly hearing: Record<Frequent, Watcher[]>;
  /** Those that look at the cycles of the present mode, and those of them that are not idle. */
  private checking: Check[] = [];
  private awake: Check[] = [];
  private hasNews = true;
  private readonly demands: OpenDemand[] = [];
  private inputMessages: Message[] | undefined;
  private eventsSeen = 0;
  private reference: number = NO_GROUP;

  constructor(simulation: Simulation, rules: Rules, groups: readonly DutyGroup<Run>[], run: Run) {
    const witness = new Witness(simulation.world, rules, simulation.attachments);
    this.witness = witness;
    this.findings = new Findings(() => simulation.moment);
    const opened = groups.map((group) => group.open(witness, run));
    this.seats = [
      ...opened.flatMap(({ records }) => records).map((watcher) => seatOf(watcher, EVERY_MODE)),
      ...opened.flatMap(({ duties }) => duties).flatMap((duty) => {
        const watcher = duty.watch(witness, new Verdict(duty, witness, this.findings, this.demands));
        return watcher ? [seatOf(watcher, duty.modes)] : [];
      }),
    ];
    this.all = this.seats.map(({ watcher }) => watcher);
    const having = (method: Frequent): Watcher[] => this.all.filter((watcher) => watcher[method]);
    this.hearing = {
      onInputMessage: having('onInputMessage'), onOutputMessage: having('onOutputMessage'), onLoop: having('onLoop'),
      onBalise: having('onBalise'), onGroup: having('onGroup'), onUnitEvent: having('onUnitEvent'),
    };
    this.seatFor(Mode.NP, -1);
  }

  private seatFor(mode: number, before: number): void {
    const owed = this.seats.filter(({ modes }) => modes.includes(mode));
    for (const { watcher, modes } of owed) if (!modes.includes(before)) watcher.onOwed?.();
    this.checking = owed.flatMap(({ check }) => check ?? []);
  }

  onEvent(event: ScenarioEvent): void {
    this.witness.exemptions.noteEvent(event);
    this.witness.rules.onScenarioEvent?.(event);
    for (const watcher of this.listeners) watcher.onScenarioEvent?.(event);
  }

  onInput(frame: Uint8Array): void {
    if (frame.length === InputFrame.BYTES || this.hearing.onInputMessage.length === 0) return;
    this.inputMessages = readMessages(frame, InputFrame.BYTES, frame.length);
  }

  private noteTransmission(transmission: Transmission): void {
    const { witness, witness: { world: { faults, timeS, train, movedM } } } = this;
    if ((transmission.antenna === Cab.A) !== (train.facing === 1)) return;
    const isDisturbed = timeS < faults.bitErrors.untilS || timeS < faults.bitSlips.untilS;
    const isWhole = !isDisturbed || arrivedWhole(transmission);
    if (!transmission.balise) {
      const hearing = new LoopHearing(transmission, isWhole);
      for (const watcher of this.listenersTo('onLoop')) watcher.onLoop?.(hearing);
      return;
    }
    const passage = witness.passages.note(transmission, transmission.balise, {
      isWhole, timeS, heading: movedM > 0 ? 1 : -1,
      listeningSinceS: witness.wasListening ? witness.modeBeforeSinceS : Infinity,
    });
    for (const watcher of this.listenersTo('onBalise')) watcher.onBalise?.(passage);
    if (passage.isOver) for (const watcher of this.listenersTo('onGroup')) watcher.onGroup?.(passage);
  }

  private noteMessages(): void {
    const { hearing: { onInputMessage, onOutputMessage }, inputMessages } = this;
    this.inputMessages = undefined;
    this.hasNews ||= inputMessages !== undefined;
    if (inputMessages) for (const one of inputMessages) for (const other of onInputMessage) other.onInputMessage?.(one);
    const { output } = this.witness.world;
    if (onOutputMessage.length === 0 || output.lengthBytes <= OutputFrame.BYTES) return;
    for (const message of outputMessages(output)) {
      for (const watcher of onOutputMessage) watcher.onOutputMessage?.(message);
    }
  }

  private noteUnitEvent(event: RunEvent): void {
    if (event.reason === 'manual-release') this.witness.exemptions.noteManualRelease();
    for (const watcher of this.listenersTo('onUnitEvent')) watcher.onUnitEvent?.(event);
  }

  private noteReference(id: number): void {
    const { passages, exemptions, rules, world: { route } } = this.witness;
    this.reference = id;
    const passage = passages.over(id);
    if (passage) exemptions.noteReference(passage, route.signals.some(({ signal }) => rules.groupTellsOf(signal, id)));
    for (const watcher of this.listeners) watcher.onReference?.(id);
  }

  private noteMode(mode: number, before: number): void {
    for (const watcher of this.listeners) watcher.onMode?.(mode, before);
    this.seatFor(mode, before);
  }

  private check(): void {
    if (this.hasNews) [this.awake, this.hasNews] = [[...this.checking], false];
    const { awake } = this;
    for (let index = 0; index < awake.length; index++) if (awake[index]?.() === IDLE) awake.splice(index--, 1);
  }

  /** Those to tell of something that has happened. None of them is idle any longer. */
  private get listeners(): Watcher[] {
    this.hasNews = true;
    return this.all;
  }

  private listenersTo(method: Frequent): Watcher[] {
    this.hasNews = true;
    return this.hearing[method];
  }

  onCycle({ hasUnitFailed }: Simulation): void {
    const { witness, demands } = this;
    const { keys: keysBefore, isBraking: wasBraking, world: { output, events, transmissions } } = witness;
    witness.update(hasUnitFailed);
    const { mode, modeBefore, isBraking, keys } = witness;
    if (transmissions.length > 0) for (const transmission of transmissions) this.noteTransmission(transmission);
    this.noteMessages();
    if (keys & ~keysBefore) for (const watcher of this.listeners) watcher.onKeys?.(keys & ~keysBefore);
    while (this.eventsSeen < events.length) this.noteUnitEvent(events[this.eventsSeen++] as RunEvent);
    const reference = mode === Mode.NP || hasUnitFailed ? NO_GROUP : output.referenceGroup;
    if (reference !== this.reference) this.noteReference(reference);
    if (mode !== modeBefore) this.noteMode(mode, modeBefore);
    if (isBraking !== wasBraking) for (const watcher of this.listeners) watcher.onBrake?.(isBraking);
    witness.exemptions.update(isBraking);
    this.check();
    for (let index = demands.length - 1; index >= 0; index--) if (!demands[index]?.()) demands.splice(index, 1);
  }

  conclude(ending: Ending): Findings {
    for (const watcher of this.listeners) watcher.onEnd?.(ending);
    return this.findings;
  }
}
