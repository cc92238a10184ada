// The ZBMS trackside and driver's routine of one run.
import type { Guidance, Landmark, SystemRun } from '../../simulator/system.js';
import type { World } from '../../simulator/world.js';

export class ZbmsRun implements SystemRun {
  readonly guidance: Guidance = { mayMove: false, ceilingKmh: 0, limits: [], positionDoubtM: 0, leadS: 0, creepKmh: 0 };
  readonly landmarks: Landmark[] = [];

  constructor(private readonly world: World) {}

  operate(): void {
    this.guidance.mayMove = this.world.isPowered && this.world.output.outputs !== 0;
  }

  transmit(): void {
    this.guidance.limits = [];
  }
}
