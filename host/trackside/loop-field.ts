// The Euroloops on the track, for any system. A loop repeats its telegram to an antenna over it, moving or not.
import { Cab, InputMessage } from '../generated/frames.js';
import type { Landmark } from '../simulator/system.js';
import type { World } from '../simulator/world.js';
import type { UserBits } from '../telegram/bits.js';
import { shape } from '../telegram/shape.js';
import { sendOverAirGap } from './air-gap.js';

const REPEAT_S = 0.25;

export interface PlannedLoop {
  id: number;
  /** Positions on the line. */
  fromM: number;
  toM: number;
  telegram(): UserBits;
}

export class LoopField {
  private nextS = 0;

  constructor(private readonly world: World, private readonly loops: readonly PlannedLoop[]) {}

  get landmarks(): Landmark[] {
    return this.loops.map(({ id, fromM, toM }) => ({ kind: 'loop', atM: fromM, toM, label: `loop ${id & 0x3fff}` }));
  }

  /** Where the loops of two directions overlap, the antenna hears them in turn. */
  transmit(): void {
    const { world } = this;
    if (world.timeS < this.nextS || world.timeS < world.faults.loopSilentUntilS) return;
    this.nextS = world.timeS + REPEAT_S;
    const { facing, antennaAM, antennaBM } = world.train;
    const antennaM = facing === 1 ? antennaAM : antennaBM;
    const heard = this.loops.filter(({ fromM, toM }) => antennaM >= fromM && antennaM <= toM);
    const loop = heard[Math.floor(world.timeS / REPEAT_S) % heard.length];
    if (loop) sendOverAirGap(world, InputMessage.Loop, facing === 1 ? Cab.A : Cab.B, world.toUs, shape(loop.telegram()));
  }
}
