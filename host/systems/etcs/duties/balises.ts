// What the unit owes at a balise group: its orders to stop, and the reactions to one that is missing or faulty.
import { Level } from '../../../generated/etcs.js';
import { Mode } from '../../../generated/frames.js';
import { IDLE, type Duty, type Watcher } from '../../../judge/duty.js';
import type { GroupPassage } from '../../../judge/passages.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Witness } from '../../../judge/witness.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { isBaseline2 } from '../model/configuration.js';
import { isConsistent, packetIn, type Letter } from './told/inbox.js';
import type { Told } from './told/index.js';
import { AUTHORITY_MODES, GROUP_M, antennaAlongM, entriesOf, isAnyBrakeOn, isTripped } from './told/terms.js';

const REACTION = { trip: 0, serviceBrake: 1 };
const SPARE_SCALE = 3;

function stopOrder(letter: Letter, mode: number, level: number): string | undefined {
  if (mode === Mode.SH) return packetIn(letter, 132)?.Q_ASPECT === 0 ? 'stop if in SH' : undefined;
  if (!letter.passage?.isForwards) return undefined;
  if (mode === Mode.SR && packetIn(letter, 137)?.Q_SRSTOP === 0) return 'stop if in SR';
  const isHeeded = level === Level.L1 && (mode === Mode.SR || letter.isBinding);
  return isHeeded && packetIn(letter, 12)?.V_MAIN === 0 ? 'that its signal is at stop' : undefined;
}

export const trip: Duty<Told> = {
  name: 'trip',
  clause: '3.11.6.4, 3.17.3, 4.4.8, 4.4.11',
  owes: 'A signal at stop, a stop order for SR or SH, or too high a system version trips the train, unless ' +
    'override is active.',
  modes: [...AUTHORITY_MODES, Mode.SR, Mode.SH, Mode.TR],
  watch(witness, verdict, { inbox, desk }) {
    const highestVersion = isBaseline2(witness.world.consist.vehicle) ? 1 : 2;
    return {
      check() {
        for (const letter of inbox.letters) {
          const { passage } = letter;
          if (!passage?.isRead || !isConsistent(passage) || desk.level === Level.L0 || desk.mayOverride) continue;
          if (desk.levelSinceS >= passage.beganS || witness.modeBefore === Mode.TR) continue;
          const isForeign = passage.telegrams.some(({ header }) => Number(header.M_VERSION) >> 4 > highestVersion);
          const order = isForeign ? 'too high a system version' : stopOrder(letter, witness.modeBefore, desk.level);
          if (order) {
            verdict.demand({ failure: `no trip at a group that says ${order}`, isMet: () => isTripped(witness) });
          }
        }
        return IDLE;
      },
    };
  },
};

interface Link { id: number; atM: number; accuracyM: number; reaction: number }

class Linking implements Watcher {
  private links: Link[] = [];
  private missed = 0;
  /** Since the last group that was found. */
  private wasBraked = false;
  private doubtBeforeM = 0;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict, private readonly told: Told) {}

  private react({ id, reaction }: Link, what: string): void {
    const { witness, verdict } = this;
    if (witness.exemptions.forPosition) return;
    if (reaction === REACTION.trip) {
      verdict.demand({ failure: `no trip although group ${id} ${what}`, isMet: () => isTripped(witness) });
    } else if (reaction === REACTION.serviceBrake && !this.wasBraked) {
      verdict.demand({ failure: `no brake although group ${id} ${what}`, isMet: () => isAnyBrakeOn(witness) });
    }
  }

  private meet({ passage, packets, isBinding }: Letter): void {
    const index = this.links.findIndex(({ id }) => id === passage?.id);
    const link = this.links[index];
    if (!passage || !link || !passage.isForwards) return;
    const offM = Math.abs(passage.facing * passage.originM - link.atM);
    const isOutside = offM > link.accuracyM + GROUP_M + this.doubtBeforeM;
    const isReversed = !passage.isInOrder && passage.isHeard && offM <= link.accuracyM;
    if (isReversed && index === 0) this.react({ ...link, reaction: REACTION.trip }, 'lies the wrong way');
    else if (isOutside && index === 0) this.react(link, 'lies outside its window');
    else if (passage.isRead && packets.some(({ Q_SCALE }) => Q_SCALE === SPARE_SCALE)) {
      this.react(link, 'sends a spare value');
    }
    for (const skipped of isBinding ? this.links.slice(0, index) : []) this.react(skipped, 'was skipped');
    if (!isBinding && !this.told.inbox.isMisled) return;
    [this.links, this.missed, this.wasBraked] = [this.links.slice(index + 1), 0, false];
  }

  private read(letter: Letter): void {
    const packet = packetIn(letter, 5);
    if (!packet) return;
    const fromM = antennaAlongM(this.witness) + (letter.passage ? 0 : GROUP_M + this.witness.doubtM);
    const links = entriesOf(packet, letter.originM, 'D_LINK', 'links').map(([entry, atM]) => ({
      id: (Number(entry.NID_C ?? this.witness.world.scenario.line.country) << 14) + Number(entry.NID_BG),
      atM, accuracyM: Number(entry.Q_LOCACC), reaction: Number(entry.Q_LINKREACTION),
    })).filter(({ atM }) => atM > fromM);
    if (letter.describesTrack) [this.links, this.missed] = [links, 0];
  }

  onMode(mode: number): void {
    if (!AUTHORITY_MODES.includes(mode)) this.links = [];
  }

  check(): void {
    const { witness, told: { inbox } } = this;
    this.wasBraked ||= isAnyBrakeOn(witness);
    for (const letter of inbox.letters) {
      this.meet(letter);
      this.read(letter);
    }
    // A.3.4: the stop that ends a linking reaction deletes the links ahead.
    if (inbox.isMisled || (this.wasBraked && !witness.isBraking && witness.world.train.speedMs < CRAWL_MS)) {
      this.links = [];
    }
    const [link] = this.links;
    this.doubtBeforeM = witness.doubtM;
    if (!link || antennaAlongM(witness) < link.atM + link.accuracyM + GROUP_M + this.doubtBeforeM) return;
    this.links.shift();
    // 3.16.2.7.1: the second in a row brakes whatever its reaction. A group that was seen but refused is not missed.
    this.missed = (witness.passages.over(link.id)?.telegrams.length ?? 0) > 0 ? 0 : this.missed + 1;
    const reaction = this.missed > 1 ? Math.min(link.reaction, REACTION.serviceBrake) : link.reaction;
    this.react({ ...link, reaction }, 'was not read');
  }
}

export const linking: Duty<Told> = {
  name: 'linking',
  clause: '3.16.2.3, 3.16.2.4, 3.16.2.7',
  owes: 'An announced group that is missed, faulty, misplaced or reversed gets its linking reaction. Two ' +
    'missed in a row brake.',
  modes: [...AUTHORITY_MODES, Mode.TR],
  watch: (witness, verdict, told) => new Linking(witness, verdict, told),
};

export const faultyGroup: Duty<Told> = {
  name: 'faulty-group',
  clause: '3.16.2.4.4',
  owes: 'Without linking, a sound group is taken, and one with a missing balise applies the service brake.',
  modes: [Mode.SR],
  watch(witness, verdict, { inbox }) {
    let begun: GroupPassage | undefined;
    let [beganM, brakedM] = [0, -Infinity];
    return {
      onOwed: () => void ([begun, beganM] = [undefined, antennaAlongM(witness)]),
      onBalise(passage) {
        const isClear = verdict.wasOwed && passage.isForwards && antennaAlongM(witness) > beganM + GROUP_M;
        if (isClear && passage.telegrams.length > 0) begun = passage.isWhole ? undefined : passage;
      },
      check() {
        for (const { passage, isBinding } of inbox.letters) {
          if (!passage?.isRead || isBinding || !passage.isSound || !passage.isForwards) continue;
          if (isConsistent(passage) && !isAnyBrakeOn(witness)) {
            verdict.breach(() => `the unit passed over group ${passage.id}`);
          }
        }
        if (!begun) return;
        const fromM = begun.facing * begun.first.atM;
        if (isAnyBrakeOn(witness)) brakedM = antennaAlongM(witness);
        if (antennaAlongM(witness) < fromM + 2 * GROUP_M) return;
        const { id, telegrams } = begun;
        const isInhibited = telegrams.some(({ packets }) => packets.some(({ NID_PACKET }) => NID_PACKET === 145));
        begun = undefined;
        if (brakedM >= fromM || isInhibited) return;
        verdict.breach(() => `no brake although group ${id} lacks a balise`, witness.exemptions.forPosition);
      },
    };
  },
};
