// A unit with one safeguard removed, or a sound one that notes what its safeguards were doing whenever it stepped in.
import { Juridical, OutputFrame } from '../../host/generated/frames.js';
import { ModuleTarget } from '../../host/targets/module.js';
import type { Safeguard } from './find.js';

const [REMOVED, CYCLE] = [0, 1];
const actedAt = (id: number): number => 2 + 2 * id;
const limitAt = (id: number): number => 3 + 2 * id;
const BRAKES = Juridical.EmergencyBrake | Juridical.ServiceBrake;
/** Brakes at speeds closer than this are taken to be for the same limit. */
const SPEED_STEP_MM_S = 2000;
/** The unit compares a limit with the highest speed that its wheels could mean. */
const HIGHEST_OVER_SHOWN = 1.05;

export class ProbedUnit extends ModuleTarget {
  /** For each safeguard that has acted, the circumstances of the brakes that may have come from it. */
  readonly occasions = new Map<number, Set<string>>();
  private readonly table: Int32Array;
  private readonly frame = OutputFrame.over(this.output);
  private brakes = 0;
  private mode = 0;

  constructor(module: WebAssembly.Module, private readonly safeguards: readonly Safeguard[], removed = -1) {
    super(module);
    const address = (this.exports.safeguardTable as () => number)();
    this.table = new Int32Array(this.memory.buffer, address, actedAt(safeguards.length));
    this.table[REMOVED] = removed;
  }

  hasActed(id: number): boolean {
    return this.table[actedAt(id)] !== 0;
  }

  /** A brake comes in the cycle of its command, but a limit may have been stored long before, for a place ahead. */
  private noteBrake(cycle: number): void {
    const { mode, speedMmS, juridical } = this.frame;
    const circumstances = `${mode} ${juridical & BRAKES} ${Math.floor(speedMmS / SPEED_STEP_MM_S)}`;
    this.safeguards.forEach(({ kind }, id) => {
      const limitMmS = this.table[limitAt(id)] as number;
      const isAbove = this.hasActed(id) && speedMmS * HIGHEST_OVER_SHOWN >= limitMmS;
      if (kind === 'brake' ? this.table[actedAt(id)] !== cycle : !isAbove) return;
      this.occasions.set(id, (this.occasions.get(id) ?? new Set<string>()).add(circumstances));
    });
  }

  override step(): undefined {
    const cycle = ++(this.table[CYCLE] as number);
    super.step();
    const brakes = this.frame.juridical & BRAKES;
    // A trip or a system fault under a brake that is already applied shows only in the mode.
    if (brakes & ~this.brakes || (brakes !== 0 && this.frame.mode !== this.mode)) this.noteBrake(cycle);
    [this.brakes, this.mode] = [brakes, this.frame.mode];
  }
}
