// The furthest that the unit's movement authority can reach, and its timers (3.8).
import { ETCS_NO_LEVEL } from '../../../../generated/etcs.js';
import type { Watcher } from '../../../../judge/duty.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';
import type { Desk } from './desk.js';
import { packetIn, type Inbox, type Letter } from './inbox.js';
import type { National } from './national.js';
import { AUTHORITY_MODES, listOf, metres } from './terms.js';

const CALCULATED = 126;
const NATIONAL = 127;
const NO_TIMEOUT = 1023;

/** A place at which the train must stop. It is tripped beyond `atM`, and never passes `dangerM`. */
export interface Stop {
  atM: number; dangerM: number; toldS: number; releaseKmh?: number;
  /** Of a limit of authority, which the train may reach at this speed. */
  targetKmh?: number;
}

export const stopAt = (atM: number, toldS: number): Stop => ({ atM, dangerM: atM, toldS });

/** A section is withdrawn at `dueS` unless the train has come to `stopsM`. */
interface SectionTimer { fromM: number; stopsM: number; dueS: number }

export class Authority implements Watcher {
  /** Left out while the unit has none, or may have one of which the judge knows too little. */
  end: Stop | undefined;
  /** Some authority has reached the unit since it last had to delete its own. */
  mayExist = false;
  /** The furthest end that each source may have left with the unit. */
  private readonly ends = new Map<Letter['source'], Stop>();
  private sections: SectionTimer[] = [];
  private endTimer: { fromM: number; lastsS: number; beganS: number } | undefined;

  constructor(
    private readonly witness: Witness, private readonly desk: Desk, private readonly inbox: Inbox,
    private readonly national: National,
  ) {}

  /** A release speed that the track gives is the track's to answer for, so the train may then pass the danger point. */
  private endOf(packet: Fields, atM: number): Stop {
    const code = packet.V_RELEASEOL ?? packet.V_RELEASEDP ?? 0;
    const givenKmh = code === NATIONAL ? this.national.values.releaseKmh : code === CALCULATED ? 0 : 5 * Number(code);
    const beyondM = metres(packet, Math.max(Number(packet.D_DP ?? 0), Number(packet.D_OL ?? 0)));
    const toldS = this.witness.world.timeS;
    if (packet.V_EMA !== 0) return { atM, dangerM: Infinity, toldS, targetKmh: 5 * Number(packet.V_EMA) };
    if (givenKmh > 0) return { atM, dangerM: Infinity, toldS, releaseKmh: givenKmh };
    return { atM, dangerM: atM + beyondM, toldS };
  }

  private readSections(packet: Fields, originM: number): { timers: SectionTimer[]; endM: number } {
    const timers: SectionTimer[] = [];
    let fromM = originM;
    for (const section of [...listOf(packet, 'sections'), packet]) {
      const { L_SECTION, L_ENDSECTION, T_SECTIONTIMER = NO_TIMEOUT, D_SECTIONTIMERSTOPLOC: stopsAfter } = section;
      const dueS = this.witness.world.timeS + Number(T_SECTIONTIMER);
      if (T_SECTIONTIMER !== NO_TIMEOUT) timers.push({ fromM, stopsM: fromM + metres(packet, stopsAfter), dueS });
      fromM += metres(packet, L_SECTION ?? L_ENDSECTION);
    }
    return { timers, endM: fromM };
  }

  private take(letter: Letter, packet: Fields): void {
    const { source, originM, describesTrack } = letter;
    const { timers, endM } = this.readSections(packet, originM);
    const [end, earlier] = [this.endOf(packet, endM), this.ends.get(source)];
    const isOnly = describesTrack && this.desk.display.announcedLevel === ETCS_NO_LEVEL;
    if (isOnly) this.ends.clear();
    if (describesTrack || !earlier || !(end.atM < earlier.atM)) this.ends.set(source, end);
    const ends = [...this.ends.values()];
    const furthest = (key: 'atM' | 'dangerM'): number => Math.max(...ends.map((one) => one[key]));
    this.end = isOnly ? end : { atM: furthest('atM'), dangerM: furthest('dangerM'), toldS: end.toldS };
    this.sections = isOnly ? timers : [];
    const { T_ENDTIMER = NO_TIMEOUT, D_ENDTIMERSTARTLOC } = packet;
    const fromM = endM - metres(packet, D_ENDTIMERSTARTLOC);
    const beganS = fromM < this.witness.world.train.alongM ? (this.endTimer?.beganS ?? Infinity) : Infinity;
    this.endTimer = isOnly && T_ENDTIMER !== NO_TIMEOUT ? { fromM, lastsS: Number(T_ENDTIMER), beganS } : undefined;
  }

  private withdraw(atM: number): void {
    this.end = { atM, dangerM: Infinity, toldS: this.witness.world.timeS };
    [this.sections, this.endTimer] = [[], undefined];
  }

  private runTimers(): void {
    const { endTimer, witness: { doubtM, world: { timeS, train: { alongM } } } } = this;
    const expired = this.sections.find(({ dueS }) => timeS > dueS);
    if (expired && alongM < expired.stopsM) return this.withdraw(expired.fromM);
    if (expired) this.sections = this.sections.filter((timer) => timer !== expired);
    if (!endTimer || alongM < endTimer.fromM) return;
    endTimer.beganS = Math.min(endTimer.beganS, timeS);
    if (timeS > endTimer.beganS + endTimer.lastsS) this.withdraw(alongM + doubtM);
  }

  onMode(mode: number, before: number): void {
    if (AUTHORITY_MODES.includes(mode) || !AUTHORITY_MODES.includes(before)) return;
    [this.end, this.mayExist, this.sections, this.endTimer] = [undefined, false, [], undefined];
    this.ends.clear();
  }

  check(): void {
    if (this.endTimer ?? this.sections.length > 0) this.runTimers();
    for (const letter of this.inbox.letters) {
      const packet = packetIn(letter, 12, 15);
      if (!packet || (packet.V_MAIN === 0 && letter.source !== 'loop')) continue;
      this.mayExist = true;
      this.take(letter, packet);
    }
    if (!this.inbox.isMisled) return;
    // An end that no train reaches stands for one that the judge cannot place.
    this.end = stopAt(Infinity, 0);
    this.ends.set('balise', this.end);
    [this.sections, this.endTimer] = [[], undefined];
  }
}
