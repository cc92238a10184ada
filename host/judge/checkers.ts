// The six checkers of one run. They see the simulator's truth and the output frames, and none of the firmware's code.
import { Cab, Contact, Mode, NO_GROUP, Output } from '../generated/frames.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Ending, Observer, Simulation } from '../simulator/simulation.js';
import type { RunEvent, Transmission } from '../simulator/world.js';
import { BrakeRelease } from './brake-release.js';
import { CarefulDriver } from './careful-driver.js';
import type { Checker, Watch } from './checker.js';
import { DangerPoints } from './danger-points.js';
import { Exemptions } from './exemptions.js';
import { Findings } from './findings.js';
import { Passages, arrivedWhole } from './passages.js';
import { Position } from './position.js';
import type { Rules } from './rules.js';
import { Speeds } from './speeds.js';
import { Telegrams } from './telegrams.js';

/** The firmware never traps. */
function trapChecker({ findings }: Watch): Checker {
  return {
    onUnitEvent: ({ reason }) => {
      if (reason === 'trap') findings.report('trap', 'trap', () => 'the firmware trapped or fell silent');
    },
  };
}

export class Checkers implements Observer {
  private readonly watch: Watch;
  private readonly dangerPoints: DangerPoints;
  private readonly speeds: Speeds;
  private readonly position: Position;
  private readonly brakeRelease: BrakeRelease;
  private readonly all: Checker[];
  private eventsSeen = 0;
  private reference: number = NO_GROUP;

  constructor(simulation: Simulation, rules: Rules) {
    const { world } = simulation;
    const findings = new Findings(() => simulation.moment);
    const passages = new Passages(rules.layingToleranceM);
    const watch = { world, rules, findings, exemptions: new Exemptions(world, rules), passages };
    this.watch = watch;
    this.dangerPoints = new DangerPoints(watch);
    this.speeds = new Speeds(watch);
    this.position = new Position(watch);
    this.brakeRelease = new BrakeRelease(watch);
    this.all = [
      this.dangerPoints.falls, this.speeds.falls, this.dangerPoints, this.position, new Telegrams(watch),
      new CarefulDriver(watch), trapChecker(watch),
    ];
  }

  get findings(): Findings {
    return this.watch.findings;
  }

  onEvent(event: ScenarioEvent): void {
    this.watch.exemptions.noteEvent(event);
    this.watch.rules.onScenarioEvent?.(event);
    for (const checker of this.all) checker.onScenarioEvent?.(event);
  }

  private noteTransmission(transmission: Transmission): void {
    const { passages, world: { faults, timeS, train } } = this.watch;
    const { id, antenna, balise } = transmission;
    if ((antenna === Cab.A) !== (train.facing === 1)) return;
    const isDisturbed = timeS < faults.bitErrors.untilS || timeS < faults.bitSlips.untilS;
    const isWhole = !isDisturbed || arrivedWhole(transmission);
    const passage = balise && passages.note(id, antenna, balise, isWhole, timeS);
    for (const checker of this.all) {
      if (passage) checker.onBalise?.(passage);
      else checker.onLoop?.(id, isWhole);
    }
  }

  private noteUnitEvent(event: RunEvent): void {
    if (event.reason === 'manual-release') this.watch.exemptions.noteManualRelease();
    for (const checker of this.all) checker.onUnitEvent?.(event);
  }

  private noteReference(id: number): void {
    const { passages, exemptions, rules, world: { route } } = this.watch;
    this.reference = id;
    const passage = passages.over(id);
    if (passage) exemptions.noteReference(passage, route.signals.some(({ signal }) => rules.groupTellsOf(signal, id)));
    for (const checker of this.all) checker.onReference?.(id);
  }

  onCycle(): void {
    const { world, exemptions } = this.watch;
    const { output, events, transmissions } = world;
    if (transmissions.length > 0) for (const transmission of transmissions) this.noteTransmission(transmission);
    while (this.eventsSeen < events.length) this.noteUnitEvent(events[this.eventsSeen++] as RunEvent);
    const reference = output.mode === Mode.NP ? NO_GROUP : output.referenceGroup;
    if (reference !== this.reference) this.noteReference(reference);
    const isBraking = (output.outputs & Output.EmergencyReleased) === 0 && !world.cabs.isClosed(Contact.Isolation);
    if (!isBraking && exemptions.brakedSinceS < Infinity) this.brakeRelease.check();
    exemptions.update(isBraking);
    this.dangerPoints.check();
    this.speeds.check();
    this.position.check();
  }

  conclude(ending: Ending): Findings {
    for (const checker of this.all) checker.onEnd?.(ending);
    return this.findings;
  }
}
