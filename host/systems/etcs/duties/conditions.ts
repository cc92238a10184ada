// What the unit owes the driver and the vehicle control for a track condition.
import { OutputMessage } from '../../../generated/frames.js';
import type { Duty } from '../../../judge/duty.js';
import { conditionsIn } from '../display/dmi.js';
import { DISPLAY_S } from './told/desk.js';
import { packetIn } from './told/inbox.js';
import type { Told } from './told/index.js';
import { AUTHORITY_MODES, metres } from './told/terms.js';

/** Version 1 gives these codes of M_TRACKCOND other meanings. */
const LAST_AMBIGUOUS_CODE = 2;

export const trackCondition: Duty<Told> = {
  name: 'track-condition',
  clause: '3.12.1',
  owes: 'The first track condition of a packet 68 or 206 is sent to the vehicle, with a start no further than ' +
    'the true one.',
  modes: AUTHORITY_MODES,
  watch(witness, verdict, { inbox }) {
    const { world } = witness;
    let sent: { kind: number; atM: number }[] = [];
    return {
      onOutputMessage({ type, payload }) {
        if (type !== OutputMessage.TrackConditions) return;
        sent = conditionsIn(payload).map(({ kind, startMm }) => ({ kind, atM: world.train.alongM + startMm / 1000 }));
      },
      check() {
        for (const letter of inbox.letters) {
          const packet = letter.describesTrack ? (packetIn(letter, 206) ?? packetIn(letter, 68)) : undefined;
          const code = Number(packet?.M_TRACKCONDBC ?? packet?.M_TRACKCOND);
          if (!packet || !(code > LAST_AMBIGUOUS_CODE)) continue;
          const [startM, dueS] = [letter.originM + metres(packet, packet.D_TRACKCOND), world.timeS + DISPLAY_S];
          verdict.demand({
            failure: `track condition ${code} was not sent to the vehicle`,
            isMet: () => sent.some(({ kind, atM }) => kind === code && atM <= startM),
            isDue: () => world.timeS > dueS,
            lapses: () => world.train.alongM >= startM || witness.exemptions.forPosition !== undefined,
          });
        }
      },
    };
  },
};
