// Whether the train may be on the run of 18.10: beyond an exit or block signal that it passed at stop in SH.
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage } from '../../../../judge/passages.js';
import type { Mark, Witness } from '../../../../judge/witness.js';
import { signalKind } from '../../model/signal-kind.js';
import type { Plan } from '../../trackside/plan.js';
import type { Loops } from './loops.js';
import { readingOf } from './reading.js';
import { SURE_REST_S, TRAIN_MODES } from './terms.js';

export class Freedom implements Watcher {
  mayHold = false;
  /** Where the train began to move backwards. */
  private turn: Mark | undefined;

  constructor(private readonly witness: Witness, private readonly plan: Plan, private readonly loops: Loops) {}

  onGroup(passage: GroupPassage): void {
    const { modeBefore, mode, world: { route } } = this.witness;
    const own = this.plan.groups.find(({ id }) => id === passage.id)?.signals ?? [];
    const index = route.signals.findLastIndex(({ signal }) => own.includes(signal));
    const reading = readingOf(this.witness, passage);
    const isShunting = modeBefore === Mode.SH || mode === Mode.SH;
    if (reading.isConfusing && isShunting) this.mayHold = true;
    if (index < 0 || !reading.isBinding || !passage.isForwards) return;
    this.mayHold = isShunting && reading.isStop && signalKind(route, index) !== 'entry';
    this.turn = undefined;
  }

  onMode(mode: number): void {
    this.mayHold &&= mode === Mode.SH || (TRAIN_MODES.includes(mode) && mode !== Mode.FS);
  }

  check(): Idle {
    if (!this.mayHold) return IDLE;
    const { witness, witness: { world: { train, movedM, consist } } } = this;
    if (movedM * train.facing < 0) this.turn ??= witness.mark();
    const backM = this.turn ? -train.facing * witness.sureRunM(this.turn) : 0;
    if (backM < 0) this.turn = undefined;
    const standsAtStop = this.loops.saysStop && witness.restS > SURE_REST_S;
    if (standsAtStop || backM > consist.vehicle.zbms.roll_back_m) this.mayHold = false;
  }
}
