// Movements that the unit must stop after a short distance. Each system gives its own clause, modes and distance.
import type { World } from '../../simulator/world.js';
import type { Duty, DutyText, Watcher } from '../duty.js';
import type { Verdict } from '../verdict.js';
import type { Mark, Witness } from '../witness.js';

interface Movement extends DutyText {
  /** Seen from the cab that the driver faces from. */
  forbids: 'backwards' | 'forwards' | 'both';
  /** Infinity while the movement is free. Asked only while the train moves. */
  allowedM(world: World, witness: Witness): number;
}

/** Counts from where the forbidden movement began, and anew after each emergency brake. */
export class MovementGuard {
  private mark: Mark | undefined;
  private readonly isOverdue: ReturnType<Verdict['patience']>;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict, private readonly what: string) {
    this.isOverdue = verdict.patience();
  }

  forget(): void {
    this.mark = undefined;
  }

  /** Call in each cycle in which the train moves. `way` is 1 if up is forbidden, -1 if down is, and 0 if both are. */
  check(way: number, allowedM: number): void {
    const { witness, witness: { world: { train, movedM } } } = this;
    if (witness.isBraking || allowedM === Infinity) return this.forget();
    if (!this.mark && way * movedM < 0) return;
    this.mark ??= witness.mark();
    if (way * (train.endAM - this.mark.atM) < 0) return this.forget();
    const runM = Math.abs(train.endAM - this.mark.atM);
    if (!this.isOverdue(runM > allowedM && Math.abs(witness.sureRunM(this.mark)) > allowedM)) return;
    this.verdict.breach(() => `no emergency brake after ${runM.toFixed(2)} m ${this.what}; ${allowedM} m are allowed`);
  }
}

export function movementDuty({ forbids, allowedM, ...text }: Movement): Duty {
  const way = { backwards: -1, forwards: 1, both: 0 }[forbids];
  return {
    ...text,
    watch(witness, verdict): Watcher {
      const { world } = witness;
      const guard = new MovementGuard(witness, verdict, forbids === 'both' ? 'of movement' : forbids);
      return {
        onOwed: () => guard.forget(),
        onBrake: () => guard.forget(),
        check() {
          if (world.movedM !== 0) guard.check(way * world.train.facing, allowedM(world, witness));
        },
      };
    },
  };
}
