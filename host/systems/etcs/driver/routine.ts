// What the simulated driver does at the ETCS display: start of mission, acknowledgements, override.
import { Acknowledgement, EtcsAction, EtcsFlag, Level, Prompt, type EtcsDisplay } from '../../../generated/etcs.js';
import { Cab, Contact, Mode, Status } from '../../../generated/frames.js';
import type { World } from '../../../simulator/world.js';
import { trainDataOf } from '../model/configuration.js';
import type { Interlocking } from '../trackside/interlocking.js';
import { codeOfLevel } from '../trackside/packets.js';
import type { Plan } from '../trackside/plan.js';
import type { Dmi } from './dmi.js';
import { NEAR_END_M, barredBorder } from './guide.js';

const DRIVER_ID = 1234;
/** The driver waits this long before the signaller is asked for leave to override. */
const PATIENCE_S = 10;
const CRAWL_MS = 0.1;
/** A signal at stop this far behind the front still keeps a tripped train where it is. */
const OVERRUN_M = 1000;

export class Routine {
  /** The driver is bringing the train to rest, to override. */
  wantsOverride = false;
  private readonly world: World;
  private heldSinceS = Infinity;
  private hasEnteredData = false;
  private lastStep = -1;

  constructor(
    private readonly plan: Plan, private readonly dmi: Dmi, private readonly interlockingNow: () => Interlocking,
  ) {
    this.world = plan.world;
  }

  private enterTrainData(): void {
    const { world, dmi } = this;
    if (!this.hasEnteredData) {
      dmi.enter(trainDataOf(world.consist), world.consist.vehicle.etcs.train_interface ? 'train' : 'driver');
    }
    this.hasEnteredData = true;
    dmi.request(EtcsAction.Confirm);
  }

  /** A step that the unit refuses is not tried again. */
  private startMission({ prompt }: EtcsDisplay): void {
    const { world, plan, dmi } = this;
    const { route, train } = world;
    if (prompt === this.lastStep) return;
    this.lastStep = prompt;
    switch (prompt) {
      case Prompt.Orientation: return dmi.request(EtcsAction.Orientation, train.facing === 1 ? Cab.A : Cab.B);
      case Prompt.DriverId: return dmi.request(EtcsAction.DriverId, DRIVER_ID);
      case Prompt.Level: return dmi.request(EtcsAction.Level, codeOfLevel(plan.levelAt(route, train.alongM)));
      case Prompt.Rbc: return dmi.request(EtcsAction.Rbc, (plan.line.country << 14) | plan.rbcAt(route, train.alongM));
      case Prompt.TrainData: return this.enterTrainData();
      case Prompt.RunningNumber: return dmi.request(EtcsAction.RunningNumber, world.scenario.train_data.train_number);
      case Prompt.Start: return dmi.request(EtcsAction.Start);
      default:
    }
  }

  private mayAcknowledge({ acknowledgement }: EtcsDisplay): boolean {
    const { omitted, output } = this.world;
    if (acknowledgement === Acknowledgement.None) return false;
    if (acknowledgement <= Acknowledgement.Brake) return !omitted.has('reset');
    return !omitted.has(output.mode === Mode.SB ? 'start-up' : 'acknowledge');
  }

  private mayStart({ flags }: EtcsDisplay): boolean {
    const { omitted, output, train } = this.world;
    if (output.mode !== Mode.PT) return !omitted.has('start-up');
    const isBeyondStop = this.interlockingNow().stopFrom(train.alongM - OVERRUN_M, OVERRUN_M + 10) !== undefined;
    return !omitted.has('reset') && !isBeyondStop && (flags & EtcsFlag.EmergencyStop) === 0;
  }

  /** The authority ends just ahead although the line is clear, and the release speed does not let the train get on. */
  private isHeldInVain({ authorityMm, flags }: EtcsDisplay): boolean {
    const { train, omitted } = this.world;
    const endM = authorityMm / 1000;
    return train.speedMs < CRAWL_MS && endM >= 0 && endM < NEAR_END_M && !omitted.has('release') &&
      (flags & EtcsFlag.EmergencyStop) === 0 && !this.interlockingNow().stopFrom(train.alongM - 50, endM + 100);
  }

  /** A mission that began beyond the last group before level 2 gets no order to call the RBC. */
  private isHeldAtBorder(display: EtcsDisplay): boolean {
    const { train, omitted } = this.world;
    if (train.speedMs >= CRAWL_MS || display.announcedLevel === Level.L2 || omitted.has('release')) return false;
    return (barredBorder(this.plan, display)?.atM ?? Infinity) - train.alongM < NEAR_END_M;
  }

  restart(): void {
    this.hasEnteredData = false;
    this.lastStep = -1;
  }

  operate(): void {
    const { world, dmi } = this;
    const { display } = dmi;
    if (!display || world.cabs.occupied === Cab.None) return this.restart();
    const { status, mode } = world.output;
    const isAtRest = (status & Status.Standstill) !== 0;
    const isAsked = world.cabs.isClosed(Contact.NonLeading) && mode !== Mode.NL && mode !== Mode.UN;
    const isHeld = this.isHeldInVain(display) || this.isHeldAtBorder(display);
    this.heldSinceS = isHeld ? Math.min(this.heldSinceS, world.timeS) : Infinity;
    this.wantsOverride = world.timeS - this.heldSinceS > PATIENCE_S;
    if (this.mayAcknowledge(display)) return dmi.request(EtcsAction.Acknowledge);
    if (!isAtRest) return;
    const isIdentified = display.prompt === Prompt.None || display.prompt > Prompt.Level;
    if (this.wantsOverride) dmi.request(EtcsAction.Override);
    else if (isAsked && isIdentified) dmi.request(EtcsAction.NonLeading);
    else if (this.mayStart(display)) this.startMission(display);
  }
}
