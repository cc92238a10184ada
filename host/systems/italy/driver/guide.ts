// The driving rules of SCMT and SSC, whose cab shows neither a speed nor a distance, but only lamps.
import { Contact, Key, Lamp, Sound } from '../../../generated/frames.js';
import type { Habits } from '../../../simulator/driver/habits.js';
import type { Lookout } from '../../../simulator/driver/lookout.js';
import { Guidance, type Approach, type Procedures } from '../../../simulator/driver/procedures.js';
import { BOARD_MARGIN_M } from '../../../simulator/driver/rule-of-thumb.js';
import type { View } from '../../../simulator/driver/view.js';
import { ExclusionOrders } from './exclusion-order.js';
import type { Papers } from './papers.js';
import { Routine } from './routine.js';

export class Guide implements Procedures {
  readonly guidance = new Guidance();
  readonly orders: ExclusionOrders;
  private readonly routine: Routine;
  private isBanked: boolean;
  /** Where he was at his last thought. */
  private before = { facing: 0, frontM: 0 };
  private hadTrackData = false;
  /** The blue lamp went out because the equipped line ended, or he included the protection again on the move. */
  private mayRunFreely = false;
  private wasExcluded = false;
  /** The main signal up to which he runs on sight while the unit reads no points. */
  private onSightTo: number | undefined;
  private mustEndBanking = false;
  /** The signal ahead when the unit last warned him. */
  private warnedBefore: number | undefined;

  constructor(private readonly view: View, private readonly papers: Papers) {
    this.routine = new Routine(view, papers);
    this.orders = new ExclusionOrders(view, papers.isSsc);
    this.isBanked = papers.isBanked;
  }

  private watchBanking(): void {
    const { before, view: { facing, frontM, panel: { lamps } } } = this;
    const isPassed = (atM: number): boolean => before.frontM < atM + BOARD_MARGIN_M && atM + BOARD_MARGIN_M <= frontM;
    if (before.facing === facing && this.papers.bankingEndsM().some(isPassed)) {
      this.isBanked = false;
      this.mustEndBanking = !(lamps & Lamp.Protection);
    }
    this.before = { facing, frontM };
  }

  /** Without the blue lamp he runs on sight, unless he knows why it is out. */
  private isOnSight(): boolean {
    const { orders, papers, view: { panel: { lamps, text }, frontM, speedMs, isTractionCut, desk } } = this;
    const [hasTrackData, isExcluded] = [(lamps & Lamp.Protection) !== 0, (lamps & Lamp.Excluded) !== 0];
    if (this.hadTrackData && !hasTrackData) {
      this.mayRunFreely = !(lamps & (Lamp.EmergencyBrake | Lamp.Fault)) &&
        papers.unequipped().some(({ fromM, toM }) => fromM - BOARD_MARGIN_M < frontM && frontM < toM);
    }
    if (this.wasExcluded && !isExcluded) this.mayRunFreely = speedMs !== 0 && orders.key === Key.ExcludeStretch;
    if (isTractionCut && !(lamps & Lamp.EmergencyBrake)) this.mayRunFreely = false;
    [this.hadTrackData, this.wasExcluded] = [hasTrackData, isExcluded];
    if (text.startsWith('OS')) return true;
    if (desk.isClosed(Contact.ProtectionFailed | Contact.Isolation | Contact.NonLeading)) return false;
    return isExcluded ? orders.key === Key.ExcludeSignal : !hasTrackData && !this.mayRunFreely;
  }

  /** 4.2: the timetable says where the line is not equipped. He tells the unit, unless the track has. */
  private declaration({ hasOverrun }: Lookout): number | undefined {
    const { papers, view: { panel: { lamps }, frontM, isTractionCut, omitted, desk } } = this;
    const isBusy = lamps & (Lamp.Protection | Lamp.Excluded | Lamp.EmergencyBrake) || isTractionCut || hasOverrun;
    if (this.mayRunFreely || isBusy || omitted.has('release') || desk.isClosed(Contact.Isolation)) return undefined;
    this.mayRunFreely = papers.unequipped().some(({ fromM, toM }) => fromM + BOARD_MARGIN_M < frontM && frontM < toM);
    return this.mayRunFreely ? Key.Release : undefined;
  }

  /** He tells a unit without track data that he has passed the next main signal, or the banking engine's board. */
  private report({ next, unpassed }: Lookout): number | undefined {
    const { panel: { text }, omitted, isTractionCut } = this.view;
    this.onSightTo = text.startsWith('OS') ? this.onSightTo ?? next : undefined;
    if (omitted.has('release') || isTractionCut) return undefined;
    if (unpassed > (this.onSightTo ?? Infinity)) return Key.Release;
    if (!this.mustEndBanking) return undefined;
    this.mustEndBanking = false;
    return Key.Down;
  }

  private approachTo(index: number | undefined): Approach | undefined {
    const signal = index === undefined ? undefined : this.view.book.signals[index];
    return signal && { atM: signal.atM, kmh: this.papers.approachKmh(index as number) };
  }

  /** 4.1: he keeps to the release speed up to a signal that he has seen at stop, unless the white lamp lifts it. */
  private suspectedStop(lookout: Lookout): number | undefined {
    const { lamps } = this.view.panel;
    if (this.guidance.isWarned) this.warnedBefore = lookout.unpassed;
    if (!(lamps & Lamp.Protection)) return undefined;
    const first = lamps & Lamp.ReleaseLifted ? lookout.next + 1 : lookout.unpassed;
    if (this.warnedBefore === first) return first;
    for (let index = first; lookout.aspectOf(index) !== undefined; index++) if (lookout.wasAtStop(index)) return index;
    return undefined;
  }

  operate(lookout: Lookout, { reactionS }: Habits): void {
    const { guidance, papers, routine, view: { panel: { lamps, sounds }, desk, omitted } } = this;
    routine.workPedal();
    if (this.isBanked) this.watchBanking();
    guidance.mayMove = true;
    guidance.isWarned = (sounds & Sound.Buzzer) !== 0 && !(lamps & Lamp.EmergencyBrake);
    guidance.ceilingKmh = this.isBanked ? papers.bankedKmh : Infinity;
    // The yellow lamp stays lit beyond a signal whose point was lost.
    const slowKmh = Math.min(papers.onSightKmh, lamps & Lamp.ReducedRelease ? papers.reducedReleaseKmh : Infinity);
    const onSightKmh = this.isOnSight() ? slowKmh : Infinity;
    guidance.orderedKmh = Math.min(papers.codeKmh(lamps) ?? Infinity, onSightKmh);
    guidance.isExcluded = !desk.isClosed(Contact.ProtectionFailed) &&
      ((lamps & Lamp.Excluded) !== 0 || (guidance.isExcluded && this.mayRunFreely && !(lamps & Lamp.Protection)));
    guidance.lacksCode = !papers.isSsc && (papers.codeKmh(lamps) === undefined || (lamps & Lamp.CodeAbsent) !== 0);
    if (papers.isSsc) guidance.limits = lookout.limits.map((limit) => ({ ...limit, kmh: papers.divergingKmh }));
    guidance.approach = this.approachTo(this.suspectedStop(lookout));
    const isAtBuffers = this.view.book.signals[lookout.stop ?? -1]?.isBufferStop;
    guidance.halt = isAtBuffers ? papers.bufferBoard(lookout.stop as number) : this.approachTo(lookout.stop);
    const orderKey = this.view.isTractionCut || omitted.has('release') ? undefined : this.orders.follow(guidance);
    if (!desk.isIdle) return;
    const key = routine.nextKey(lookout, reactionS, this.isBanked) ?? orderKey ?? this.report(lookout) ??
      this.declaration(lookout);
    if (key !== undefined) desk.press(key);
  }
}
