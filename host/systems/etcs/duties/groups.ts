// What the unit owes where the track says which balise groups count: lists, repositioning and covers.
import { Mode } from '../../../generated/frames.js';
import { IDLE, type Duty } from '../../../judge/duty.js';
import { isConsistent, packetIn } from './told/inbox.js';
import type { Told } from './told/index.js';
import { AUTHORITY_MODES, isAnyBrakeOn, isTripped, listOf, metres } from './told/terms.js';

/** NID_BG of a group that is announced only as one with repositioning. */
const UNKNOWN_GROUP = 16_383;
/** The limit in docs/etcs.md. */
const MOST_COVERS = 10;

export const shuntingList: Duty<Told> = {
  name: 'shunting-list',
  clause: '4.4.8.1.1, 4.6.3',
  owes: 'Where a group orders SH at once and sends a packet 49, a group that is not in that list trips the train, ' +
    'unless override is active.',
  modes: [...AUTHORITY_MODES, Mode.SH, Mode.TR],
  watch(witness, verdict, { inbox, desk }) {
    let listed: number[] | undefined;
    return {
      onOwed: () => void (listed = undefined),
      check() {
        for (const letter of inbox.letters) {
          const { passage } = letter;
          const isJudged = witness.modeBefore === Mode.SH && !desk.mayOverride && passage?.isRead;
          if (isJudged && isConsistent(passage) && listed?.includes(passage.id & 0x3fff) === false) {
            const failure = `no trip at group ${passage.id}, which is not listed`;
            verdict.demand({ failure, isMet: () => isTripped(witness) });
          }
          const list = packetIn(letter, 49);
          if (!list && !packetIn(letter, 12, 15)) continue;
          const isTaken = letter.isBinding && AUTHORITY_MODES.includes(witness.modeBefore) && witness.mode === Mode.SH;
          listed = list && isTaken ? listOf(list, 'groups').map(({ NID_BG }) => Number(NID_BG)) : undefined;
        }
        if (witness.mode !== Mode.SH) listed = undefined;
        return IDLE;
      },
    };
  },
};

export const repositioning: Duty<Told> = {
  name: 'repositioning',
  clause: '3.16.2.7.2',
  owes: 'A second group with repositioning in the window that was announced for one applies the service brake.',
  modes: AUTHORITY_MODES,
  watch(witness, verdict, { inbox }) {
    let [windowEndM, firstId]: [number, number | undefined] = [-Infinity, undefined];
    return {
      onOwed: () => void (windowEndM = -Infinity),
      check() {
        for (const letter of inbox.letters) {
          const { passage, originM, isBinding } = letter;
          const isInWindow = passage?.isRead && passage.isSound && passage.isForwards && originM <= windowEndM;
          if (isInWindow && packetIn(letter, 16)) {
            if (isBinding) firstId ??= passage.id;
            if (firstId === undefined || firstId === passage.id) continue;
            verdict.demand({ failure: 'no brake at a second repositioning', isMet: () => isAnyBrakeOn(witness) });
          } else if (isBinding) {
            const link = packetIn(letter, 5);
            const isAwaited = letter.describesTrack && link?.NID_BG === UNKNOWN_GROUP;
            [windowEndM, firstId] = [isAwaited ? originM + metres(link, link.D_LINK) : -Infinity, undefined];
          }
        }
        return IDLE;
      },
    };
  },
};

export const coverLimit: Duty<Told> = {
  name: 'cover-limit',
  clause: '3.15.9',
  owes: 'A group that sets more virtual balise covers than the unit is stated to hold brakes the train.',
  modes: AUTHORITY_MODES,
  watch: (witness, verdict, { inbox }) => ({
    check() {
      for (const { packets, isBinding, passage } of inbox.letters) {
        if (!isBinding || !passage) continue;
        const covers = packets.filter(({ NID_PACKET, T_VBC }) => NID_PACKET === 6 && Number(T_VBC) > 0)
          .map(({ NID_C, NID_VBCMK }) => `${Number(NID_C)} ${Number(NID_VBCMK)}`);
        if (new Set(covers).size <= MOST_COVERS) continue;
        verdict.demand({ failure: 'no brake although a cover could not be kept', isMet: () => isAnyBrakeOn(witness) });
      }
      return IDLE;
    },
  }),
};
