// The mode profile and the reversing area that came with the authority (3.12.4, 3.15.4).
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Packet } from '../../../../protocol/telegram/packet.js';
import type { Span } from '../../../../railway/route.js';
import type { ToldLimit } from '../../../shared/duties/told-limits.js';
import { packetIn, type Inbox, type Letter } from './inbox.js';
import type { National } from './national.js';
import { AUTHORITY_MODES, SPECIAL_DISTANCE, entriesOf, metres } from './terms.js';

const NATIONAL_SPEED = 127;
/** By M_MAMODE. */
const KINDS = [[Mode.OS, 'onSightKmh'], [Mode.SH, 'shuntingKmh'], [Mode.LS, 'limitedKmh']] as const;

/** `isStop`: its start is a danger point until the mode is acknowledged, and the train was told so in time. */
export interface ModeArea extends ToldLimit { mode: number; isStop: boolean }

export class Areas implements Watcher {
  /** Those that the unit must hold. */
  modes: ModeArea[] = [];
  /** By `Mode`, the highest speed of an area that it may hold. */
  readonly offeredKmh = new Map<number, number>();
  /** The last that was sent. `endM` is how far the front may go back. */
  reversing: (Span & { endM: number; kmh: number }) | undefined;

  constructor(private readonly witness: Witness, private readonly inbox: Inbox, private readonly national: National) {}

  private areasOf(packet: Packet, originM: number): ModeArea[] {
    const { doubtM, world: { timeS: toldS, train } } = this.witness;
    return entriesOf(packet, originM, 'D_MAMODE').map(([{ M_MAMODE, V_MAMODE, L_MAMODE, Q_MAMODE }, fromM]) => {
      const [mode, name] = KINDS[Number(M_MAMODE)] ?? KINDS[0];
      const kmh = V_MAMODE === NATIONAL_SPEED ? this.national.values[name] : 5 * Number(V_MAMODE);
      const isStop = Q_MAMODE === 1 && train.alongM + doubtM < fromM;
      return { mode, fromM, toM: fromM + metres(packet, L_MAMODE), kmh, includesLength: false, toldS, isStop };
    });
  }

  private readModes(letter: Letter): void {
    const packet = packetIn(letter, 80);
    const areas = packet ? this.areasOf(packet, letter.originM) : [];
    this.modes = letter.describesTrack ? areas : [];
    for (const { mode, kmh } of areas) this.offeredKmh.set(mode, Math.max(kmh, this.offeredKmh.get(mode) ?? 0));
  }

  private readReversing(letter: Letter): void {
    const [area, terms] = [packetIn(letter, 138), packetIn(letter, 139)];
    const fromM = area ? letter.originM + metres(area, area.D_STARTREVERSE) : this.reversing?.fromM;
    const toM = area ? Number(fromM) + metres(area, area.L_REVERSEAREA) : this.reversing?.toM;
    if (!terms || fromM === undefined || toM === undefined) return;
    const endM = terms.D_REVERSE === SPECIAL_DISTANCE ? -Infinity : toM - metres(terms, terms.D_REVERSE);
    this.reversing = { fromM, toM, endM, kmh: 5 * Number(terms.V_REVERSE) };
  }

  onMode(mode: number): void {
    if (!AUTHORITY_MODES.includes(mode)) this.modes = [];
    if (mode === Mode.SB) this.offeredKmh.clear();
  }

  check(): Idle {
    for (const letter of this.inbox.letters) {
      if (packetIn(letter, 12, 15)) this.readModes(letter);
      this.readReversing(letter);
    }
    if (this.inbox.isMisled) this.modes = [];
    return IDLE;
  }
}
