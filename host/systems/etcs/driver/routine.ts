// What the driver does at the ETCS display: start of mission, acknowledgements, override.
import { Acknowledgement, EtcsAction, EtcsFlag, Level, Prompt, type EtcsDisplay } from '../../../generated/etcs.js';
import { Cab, Contact, Mode } from '../../../generated/frames.js';
import type { Lookout } from '../../../simulator/driver/lookout.js';
import { Reaction } from '../../../simulator/driver/reaction.js';
import type { View } from '../../../simulator/driver/view.js';
import type { Papers, Screen } from './papers.js';

const DRIVER_ID = 1234;
/** The driver waits this long before the signaller is asked for leave to override. */
const PATIENCE_S = 10;
const CRAWL_MS = 0.1;
/** A train that stands this near the end of its authority, or a border, is held by it. */
export const NEAR_END_M = 400;
/** A signal this far beyond the end of the authority is still the reason for it. */
const BEYOND_END_M = 100;

/** The border to level 2 ahead of a train in UN that has neither an authority for it nor override. */
export function barredBorderM({ frontM }: View, { mode, display }: Screen, papers: Papers): number | undefined {
  if (mode !== Mode.UN || (display?.flags ?? 0) & (EtcsFlag.AuthorityAhead | EtcsFlag.Override)) return undefined;
  const border = papers.nextBorder(frontM);
  return border?.level === Level.L2 ? border.atM : undefined;
}

export class Routine {
  /** The driver is bringing the train to rest, to override. */
  wantsOverride = false;
  private readonly acknowledging = new Reaction();
  private heldSinceS = Infinity;
  private hasEnteredData = false;
  private lastStep = -1;

  constructor(private readonly view: View, private readonly screen: Screen, private readonly papers: Papers) {}

  private enterTrainData(): void {
    const { screen, papers } = this;
    if (!this.hasEnteredData) screen.enter(papers.trainData(), papers.trainDataSource);
    this.hasEnteredData = true;
    screen.request(EtcsAction.Confirm);
  }

  /** A step that the unit refuses is not tried again. */
  private startMission({ prompt }: EtcsDisplay): void {
    const { screen, papers, view: { facing, frontM } } = this;
    if (prompt === this.lastStep) return;
    this.lastStep = prompt;
    switch (prompt) {
      case Prompt.Orientation: return screen.request(EtcsAction.Orientation, facing === 1 ? Cab.A : Cab.B);
      case Prompt.DriverId: return screen.request(EtcsAction.DriverId, DRIVER_ID);
      case Prompt.Level: return screen.request(EtcsAction.Level, papers.levelAt(frontM));
      case Prompt.Rbc: return screen.request(EtcsAction.Rbc, papers.rbcAt(frontM));
      case Prompt.TrainData: return this.enterTrainData();
      case Prompt.RunningNumber: return screen.request(EtcsAction.RunningNumber, papers.trainNumber);
      case Prompt.Start: return screen.request(EtcsAction.Start);
      default:
    }
  }

  private mayAcknowledge({ acknowledgement }: EtcsDisplay): boolean {
    const { omitted } = this.view;
    if (acknowledgement === Acknowledgement.None) return false;
    if (acknowledgement <= Acknowledgement.Brake) return !omitted.has('reset');
    return !omitted.has(this.screen.mode === Mode.SB ? 'start-up' : 'acknowledge');
  }

  private mayStart({ flags }: EtcsDisplay, { hasOverrun }: Lookout): boolean {
    const { omitted } = this.view;
    if (this.screen.mode !== Mode.PT) return !omitted.has('start-up');
    return !omitted.has('reset') && !hasOverrun && (flags & EtcsFlag.EmergencyStop) === 0;
  }

  /** The authority ends just ahead although the line is clear, and the release speed does not let the train get on. */
  private isHeldInVain({ authorityMm, flags }: EtcsDisplay, { stop, hasOverrun }: Lookout): boolean {
    const { frontM, book: { signals } } = this.view;
    const endM = authorityMm / 1000;
    const stopM = stop === undefined ? Infinity : (signals[stop]?.atM ?? Infinity);
    return endM >= 0 && endM < NEAR_END_M && (flags & EtcsFlag.EmergencyStop) === 0 && !hasOverrun &&
      stopM > frontM + endM + BEYOND_END_M;
  }

  /** A mission that began beyond the last group before level 2 gets no order to call the RBC. */
  private isHeldAtBorder({ announcedLevel }: EtcsDisplay): boolean {
    const { view, screen, papers } = this;
    return announcedLevel !== Level.L2 && (barredBorderM(view, screen, papers) ?? Infinity) - view.frontM < NEAR_END_M;
  }

  restart(): void {
    this.hasEnteredData = false;
    this.lastStep = -1;
  }

  operate(lookout: Lookout, reactionS: number): void {
    const { screen, screen: { display, mode }, view: { desk, panel, timeS, speedMs, omitted } } = this;
    if (!display || desk.occupied === Cab.None) return this.restart();
    const isAsked = desk.isClosed(Contact.NonLeading) && mode !== Mode.NL && mode !== Mode.UN;
    const isHeld = Math.abs(speedMs) < CRAWL_MS && !omitted.has('release') &&
      (this.isHeldInVain(display, lookout) || this.isHeldAtBorder(display));
    this.heldSinceS = isHeld ? Math.min(this.heldSinceS, timeS) : Infinity;
    this.wantsOverride = timeS - this.heldSinceS > PATIENCE_S;
    // At rest he is waiting for the question.
    const acknowledges = this.mayAcknowledge(display);
    if (this.acknowledging.isDue(acknowledges, timeS, speedMs === 0 ? 0 : reactionS)) {
      screen.request(EtcsAction.Acknowledge);
    }
    if (acknowledges || !panel.showsRest) return;
    const isIdentified = display.prompt === Prompt.None || display.prompt > Prompt.Level;
    if (this.wantsOverride) screen.request(EtcsAction.Override);
    else if (isAsked && isIdentified) screen.request(EtcsAction.NonLeading);
    else if (this.mayStart(display, lookout)) this.startMission(display);
  }
}
