// Changes of level and mode that the track orders, what the driver must acknowledge, and the watch on the radio.
import { EtcsAction, Level } from '../../../generated/etcs.js';
import { Mode } from '../../../generated/frames.js';
import { IDLE, type Duty } from '../../../judge/duty.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Witness } from '../../../judge/witness.js';
import { modeWord } from '../../../protocol/frames/events.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { DISPLAY_S, type Desk } from './told/desk.js';
import { packetIn } from './told/inbox.js';
import type { Told } from './told/index.js';
import {
  AUTHORITY_MODES, SPECIAL_DISTANCE, TRAIN_MODES, isAnyBrakeOn, isTripped, listOf, metres,
} from './told/terms.js';

/** T_ACK (A.3.1). */
const ACKNOWLEDGE_S = 5;
const LEVELS: readonly number[] = [Level.L0, Level.L1, Level.L2];
const ANY_MODE = 15;
const NO_TIMEOUT = 1023;
const CONFIRM = { orServiceBrake: 2, orEmergencyBrake: 3 };

/** Any acknowledgement since `askedS` counts, since the judge cannot tell which one the driver gave. */
function demandAcknowledgement(
  witness: Witness, verdict: Verdict, desk: Desk,
  { what, askedS, withinS, isEmergency }: { what: string; askedS: number; withinS: number; isEmergency?: boolean },
): void {
  const [{ world, mode }, dueS] = [witness, witness.world.timeS + withinS];
  verdict.demand({
    failure: `no brake although ${what} was not acknowledged`,
    isMet: () => world.timeS >= dueS && (isEmergency ? witness.isBraking : isAnyBrakeOn(witness)),
    isDue: () => world.timeS > dueS,
    lapses: () => desk.lastS(EtcsAction.Acknowledge) >= askedS || witness.mode !== mode,
  });
}

export const levelChange: Duty<Told> = {
  name: 'level-change',
  clause: '4.6.3, 5.10',
  owes: 'The level changes where the track orders it. UN ends with level 0, and a change to it needs ' +
    'an acknowledgement.',
  modes: TRAIN_MODES,
  watch(witness, verdict, { inbox, desk }) {
    const { world } = witness;
    const isOverdue = verdict.patience();
    let order: { level: number; atM: number } | undefined;
    let [level, askedS] = [desk.level, Infinity];
    return {
      onOwed: () => void ([order, level] = [undefined, desk.level]),
      check() {
        for (const letter of inbox.letters) {
          const packet = packetIn(letter, 41);
          if (!packet) continue;
          const { D_LEVELTR } = packet;
          const atM = D_LEVELTR === SPECIAL_DISTANCE ? -Infinity : letter.originM + metres(packet, D_LEVELTR);
          // CCS-018: the unit has no national level. If it can use none of the list, it is tripped at the border.
          const levels = [packet, ...listOf(packet, 'levels')].map(({ M_LEVELTR }) => Number(M_LEVELTR));
          order = letter.isBinding ? { level: levels.find((one) => LEVELS.includes(one)) ?? NaN, atM } : undefined;
          if (packet.M_LEVELTR !== level) askedS = Math.min(askedS, world.timeS);
        }
        if (desk.level !== level) {
          const needsOne = desk.level === Level.L0;
          const terms = { what: 'the level', askedS: Math.min(askedS, world.timeS), withinS: ACKNOWLEDGE_S };
          if (needsOne) demandAcknowledgement(witness, verdict, desk, terms);
          [level, askedS] = [desk.level, Infinity];
        }
        if (order?.level === level || inbox.isMisled) order = undefined;
        const isLate = order !== undefined && world.train.alongM - witness.doubtM > order.atM;
        if (!isOverdue(isLate || (witness.mode === Mode.UN) !== (level === Level.L0), DISPLAY_S)) return;
        const kept = isLate ? 'its level' : modeWord(witness.mode);
        verdict.breach(() => `the unit stays in ${kept} beyond a border`, witness.exemptions.forPosition);
      },
    };
  },
};

export const modeArea: Duty<Told> = {
  name: 'mode-area',
  clause: '3.12.4, 5.7, 5.9, 5.19',
  owes: "An area's mode begins at its start, and is acknowledged. Until then a start that is a danger point " +
    'has a braking curve.',
  modes: [...TRAIN_MODES, Mode.SH],
  watch(witness, verdict, { areas, desk }) {
    const { world, exemptions } = witness;
    const isOverdue = verdict.patience();
    let wasStop = false;
    return {
      onMode(mode, before) {
        const isOrdered = (mode === Mode.OS || mode === Mode.LS) && AUTHORITY_MODES.includes(before);
        if (!isOrdered || desk.gaveNow(EtcsAction.Acknowledge)) return;
        const terms = { what: modeWord(mode), askedS: world.timeS, withinS: ACKNOWLEDGE_S };
        demandAcknowledgement(witness, verdict, desk, terms);
        const isQuiet = witness.passages.latest?.endedS !== world.timeS && desk.level === Level.L1;
        if (wasStop && isQuiet && !witness.isBraking && world.train.speedMs > 4 * CRAWL_MS) {
          verdict.breach(() => `the train ran unbraked into ${modeWord(mode)}, unacknowledged`, exemptions.forPosition);
        }
      },
      check() {
        wasStop = false;
        if (areas.modes.length === 0 || witness.mode !== Mode.FS) return IDLE;
        const { alongM } = world.train;
        wasStop = areas.modes.find(({ toM }) => toM > alongM)?.isStop ?? false;
        const area = areas.modes.find(({ fromM, toM }) => fromM < alongM && alongM < toM);
        if (!area || !isOverdue(true)) return;
        verdict.breach(() => `the unit stays in FS in an area of ${modeWord(area.mode)}`, exemptions.forPosition);
      },
    };
  },
};

export const textAcknowledged: Duty<Told> = {
  name: 'text-acknowledged',
  clause: '3.12.3.4.7',
  owes: 'A text that is shown at once for a time, and is not acknowledged in it, applies the brake that the ' +
    'track asks for.',
  modes: TRAIN_MODES,
  watch: (witness, verdict, { inbox, desk }) => ({
    check() {
      for (const letter of inbox.letters) {
        const text = letter.isBinding ? packetIn(letter, 72) : undefined;
        if (!text || Number(text.Q_TEXTCONFIRM) < CONFIRM.orServiceBrake) continue;
        const isAtOnce = text.D_TEXTDISPLAY === SPECIAL_DISTANCE && text.M_MODETEXTDISPLAY === ANY_MODE;
        if (!isAtOnce || text.Q_TEXTDISPLAY !== 0 || text.T_TEXTDISPLAY === NO_TIMEOUT) continue;
        demandAcknowledgement(witness, verdict, desk, {
          what: 'a text', askedS: witness.world.timeS, withinS: Number(text.T_TEXTDISPLAY),
          isEmergency: text.Q_TEXTCONFIRM === CONFIRM.orEmergencyBrake,
        });
      }
      return IDLE;
    },
  }),
};

export const radioContact: Duty<Told> = {
  name: 'radio-contact',
  clause: '3.16.3.4',
  owes: 'In level 2, a silence of the RBC that is longer than T_NVCONTACT gets the national reaction.',
  modes: [...AUTHORITY_MODES, Mode.TR],
  watch(witness, verdict, { inbox, desk, national }) {
    const { world } = witness;
    let answeredS = -Infinity;
    return {
      check() {
        const { contactS, contactReaction } = national.values;
        if (contactS === Infinity) return IDLE;
        const sinceS = Math.max(inbox.contactS, desk.levelSinceS);
        if (world.timeS - sinceS <= contactS || desk.level !== Level.L2 || answeredS === sinceS) return;
        answeredS = sinceS;
        if (contactReaction > 1) return;
        verdict.demand({
          failure: `no ${contactReaction === 0 ? 'trip' : 'brake'} after ${contactS} s without a message from the RBC`,
          isMet: () => (contactReaction === 0 ? isTripped(witness) : isAnyBrakeOn(witness)),
          lapses: () => inbox.contactS > sinceS || (contactReaction > 0 && world.train.speedMs < CRAWL_MS),
        });
      },
    };
  },
};
