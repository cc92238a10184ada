// Until where the train must run on sight: after the start of a service, a lost point or a trip (annexes 4.5 and 5.7).
import { Contact, Key, Mode } from '../../../generated/frames.js';
import { SignalKind } from '../../../generated/italy.js';
import type { Watcher } from '../../../judge/duty.js';
import type { GroupPassage } from '../../../judge/passages.js';
import type { Witness } from '../../../judge/witness.js';
import type { Desk } from './desk.js';
import { messageOf } from './message.js';
import { endsWithCode, type Points } from './points.js';
import { RUNNING_MODES } from './terms.js';

export class Sight implements Watcher {
  until: 'point' | 'signal' | 'signal-or-code' | undefined;
  /** Since it began, the service has ended or the unit has lost power. */
  isInterrupted = false;
  /** Since it began, a point has been lost with a code on board. */
  hasExcusedLoss = false;
  private facing = 0;
  private hasPoint = false;

  constructor(private readonly witness: Witness, private readonly desk: Desk, private readonly points: Points) {}

  private begin(until: Sight['until']): void {
    [this.until, this.isInterrupted, this.hasExcusedLoss] = [until, false, false];
  }

  /** Any point that the unit may have taken counts, in whatever mode it was passed. */
  onGroup(passage: GroupPassage): void {
    if (!passage.isWhole || passage.isForeign || !this.until) return;
    const message = messageOf(this.witness.world, passage);
    if (message && (this.until === 'point' || message.isMainSignal || message.endsLine)) this.begin(undefined);
    this.hasPoint ||= message !== undefined;
  }

  private get readsNoPoints(): boolean {
    return Boolean(this.desk.exclusion) || this.witness.world.cabs.isClosed(Contact.ProtectionFailed);
  }

  /** The unit must believe the driver's word on the line or the signal, unless it expects a point. */
  onKeys(pressed: number): void {
    if (pressed === Key.Release && (this.readsNoPoints || !this.points.expectsPoint)) this.begin(undefined);
  }

  onMode(mode: number, before: number): void {
    if (!RUNNING_MODES.includes(mode) || RUNNING_MODES.includes(before)) return;
    const { facing } = this.witness.world.train;
    const isKept = this.until !== undefined && this.until !== 'point' && this.facing === facing;
    this.begin(isKept ? this.until : 'point');
    [this.isInterrupted, this.hasPoint, this.facing] = [isKept, false, facing];
  }

  /** What a new service owes up to its first point is no matter of its memory. */
  get isRemembered(): boolean {
    return this.isInterrupted && this.hasPoint;
  }

  private followLoss(): void {
    const { kind = SignalKind.Distant, isExcused } = this.points.loss ?? {};
    if (isExcused) this.hasExcusedLoss = true;
    else if (kind === SignalKind.Distant) this.begin(this.until ?? 'point');
    else this.begin(endsWithCode(kind) ? 'signal-or-code' : 'signal');
  }

  check(): void {
    const { desk, points: { read, loss }, witness: { mode } } = this;
    if (read?.saysStop) this.begin('signal');
    if (loss) this.followLoss();
    if (mode === Mode.IS || (this.until === 'point' && this.readsNoPoints)) this.begin(undefined);
    if (this.until === 'signal-or-code' && desk.hasCode) this.begin(undefined);
  }
}
