// Gathers the poles that the receivers meet into combinations, and looks them up in the vehicle's table (13.5, 17.5).
import { InputMessage, MagnetPassage, Pole } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { Mark, Witness } from '../../../../judge/witness.js';
import type { Message } from '../../../../protocol/frames/messages.js';
import type { Vehicle } from '../../../../railway/vehicle.js';
import type { Area } from './area.js';

export interface MagnetPoint {
  /** As in the table, or `unknown`. */
  meaning: string;
  kmh: number | undefined;
  /** 1 if the train moved up. */
  heading: number;
  isForwards: boolean;
  /** The unit must act on it. Otherwise it may. */
  isBinding: boolean;
  /** At its first magnet. */
  beganS: number;
  speedMs: number;
}

interface Combination extends Omit<MagnetPoint, 'meaning' | 'kmh'> { atM: number; mark: Mark; poles: string[] }

const RECEIVERS = 6;

export class Magnets implements Watcher {
  /** Each is called once the unit must have looked a combination up. */
  readonly listeners: ((point: MagnetPoint) => void)[] = [];
  private open: Combination | undefined;

  constructor(private readonly witness: Witness, private readonly area: Area) {}

  private get settings(): Vehicle['zbms'] {
    return this.witness.world.consist.vehicle.zbms;
  }

  private begin(atM: number): Combination {
    const { witness, witness: { world: { movedM, timeS, train } } } = this;
    const heading = Math.sign(movedM);
    return {
      atM, mark: witness.mark(), poles: Array<string>(RECEIVERS).fill(''), heading,
      isForwards: heading === train.facing, isBinding: witness.wasListening && this.area.heedsMagnets,
      beganS: timeS, speedMs: train.speedMs,
    };
  }

  onInputMessage({ type, payload }: Message): void {
    if (type !== InputMessage.Magnet) return;
    const { receiver, pole, timeUs } = MagnetPassage.over(payload);
    const { train, movedM, fromUs, toUs } = this.witness.world;
    const atM = train.endAM - (movedM * ((toUs - timeUs) | 0)) / (toUs - fromUs);
    if (this.open && Math.abs(atM - this.open.atM) > this.settings.magnet_window_m) this.close(this.open);
    this.open ??= this.begin(atM);
    this.open.poles[receiver] += pole === Pole.North ? 'N' : 'S';
  }

  onMode(): void {
    if (this.open) this.open.isBinding = false;
  }

  check(): Idle {
    const { open, witness } = this;
    if (!open) return IDLE;
    if (witness.world.movedM * open.heading < 0) open.isBinding = false;
    if (Math.abs(witness.sureRunM(open.mark)) >= this.settings.magnet_window_m) this.close(open);
  }

  private close(open: Combination): void {
    this.open = undefined;
    const row = this.settings.magnet_table.find(({ poles }) =>
      open.poles.every((met, receiver) => (met || '-') === (poles[receiver] ?? '-').toUpperCase()));
    for (const listener of this.listeners) listener({ ...open, meaning: row?.meaning ?? 'unknown', kmh: row?.kmh });
  }
}
