// The Euroloops on the track, for any system. A loop repeats its telegram to an antenna over it, moving or not.
import { Cab } from '../../generated/frames.js';
import type { UserBits } from '../../protocol/telegram/bits.js';
import { packTelegram, unpackTelegram } from '../../protocol/telegram/telegram.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Landmark } from '../system.js';
import type { World } from '../world.js';
import { sendOverAirGap } from './air-gap.js';

const REPEAT_S = 0.25;

export interface PlannedLoop {
  id: number;
  /** Positions on the line. */
  fromM: number;
  toM: number;
  telegram(): UserBits;
}

function withOtherIdentity(userBits: UserBits): UserBits {
  const telegram = unpackTelegram(userBits);
  const NID_LOOP = Number(telegram.header.NID_LOOP) ^ 0x2000;
  return packTelegram({ ...telegram, header: { ...telegram.header, NID_LOOP } });
}

export class LoopField {
  private nextS = 0;
  private isMisnamedUntilS = 0;

  /** `loops` are those on the train's path. */
  constructor(private readonly world: World, public loops: readonly PlannedLoop[]) {}

  get landmarks(): Landmark[] {
    return this.loops.map(({ id, fromM, toM }) => ({ kind: 'loop', atM: fromM, toM, label: `loop ${id & 0x3fff}` }));
  }

  handle({ fault, for_s: forS = Infinity }: ScenarioEvent): void {
    if (fault === 'loop-wrong-identity') this.isMisnamedUntilS = this.world.timeS + forS;
  }

  /** Where the loops of two directions overlap, the antenna hears them in turn. */
  transmit(): void {
    const { world } = this;
    if (world.timeS < this.nextS || world.timeS < world.faults.loopSilentUntilS) return;
    this.nextS = world.timeS + REPEAT_S;
    const { facing, antennaAM, antennaBM } = world.train;
    const antennaM = facing === 1 ? antennaAM : antennaBM;
    const heard = this.loops.filter(({ fromM, toM }) => antennaM >= fromM && antennaM <= toM);
    if (heard.length === 0) return;
    const loop = heard[Math.floor(world.timeS / REPEAT_S) % heard.length] as PlannedLoop;
    const telegram = world.timeS < this.isMisnamedUntilS ? withOtherIdentity(loop.telegram()) : loop.telegram();
    sendOverAirGap(world, world.toUs, { id: loop.id, antenna: facing === 1 ? Cab.A : Cab.B, user: telegram });
  }
}
