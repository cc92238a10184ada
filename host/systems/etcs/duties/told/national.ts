// The national values that the unit holds (3.18.2). They outlast a loss of power (4.10).
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';
import { packetIn, type Inbox } from './inbox.js';
import { SPECIAL_DISTANCE, metres } from './terms.js';

/** A.3.2, in km/h, metres, seconds and m/s². For each, more is milder. */
const DEFAULTS = {
  shuntingKmh: 30, staffKmh: 40, onSightKmh: 30, limitedKmh: 100, unfittedKmh: 100, releaseKmh: 40, overrideKmh: 30,
  overrideEntryKmh: 0, rollM: 2, overrideM: 200, overrideS: 60, postTripM: 200, staffM: Infinity, contactS: Infinity,
  contactReaction: 2, slipperyMs2: 0.7,
};
type Values = typeof DEFAULTS;
const NO_CONTACT_TIME = 255;

function valuesOf(packet: Fields): Values {
  const kmh = (name: string): number => 5 * Number(packet[name]);
  const distanceM = (name: string): number =>
    (packet[name] === SPECIAL_DISTANCE ? Infinity : metres(packet, packet[name]));
  const slippery = Math.max(Number(packet.A_NVMAXREDADH2), Number(packet.A_NVMAXREDADH3));
  return {
    shuntingKmh: kmh('V_NVSHUNT'), staffKmh: kmh('V_NVSTFF'), onSightKmh: kmh('V_NVONSIGHT'),
    limitedKmh: kmh('V_NVLIMSUPERV') || DEFAULTS.limitedKmh, unfittedKmh: kmh('V_NVUNFIT'), releaseKmh: kmh('V_NVREL'),
    overrideKmh: kmh('V_NVSUPOVTRP'), overrideEntryKmh: kmh('V_NVALLOWOVTRP'),
    rollM: distanceM('D_NVROLL'), overrideM: distanceM('D_NVOVTRP'), overrideS: Number(packet.T_NVOVTRP),
    postTripM: distanceM('D_NVPOTRP'), staffM: distanceM('D_NVSTFF'),
    contactS: packet.T_NVCONTACT === NO_CONTACT_TIME ? Infinity : Number(packet.T_NVCONTACT),
    contactReaction: Number(packet.M_NVCONTACT), slipperyMs2: 0.05 * slippery || DEFAULTS.slipperyMs2,
  };
}

export class National implements Watcher {
  /** The milder of each, where the unit may hold either of two sets. */
  values = DEFAULTS;

  constructor(private readonly inbox: Inbox) {}

  check(): Idle {
    for (const letter of this.inbox.letters) {
      const packet = packetIn(letter, 3);
      if (!packet) continue;
      const values = valuesOf(packet);
      const isInForce = letter.isBinding && (packet.D_VALIDNV === 0 || packet.D_VALIDNV === SPECIAL_DISTANCE);
      for (const name of isInForce ? [] : (Object.keys(values) as (keyof Values)[])) {
        values[name] = Math.max(values[name], this.values[name]);
      }
      this.values = values;
    }
    return IDLE;
  }
}
