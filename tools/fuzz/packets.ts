// Packets that follow their layouts and carry right checks, with wild values in them.
import type { Random } from '../../host/base/random.js';
import { RACK_TAG, RACK_USER } from '../../host/generated/etcs.js';
import { noise } from '../../host/protocol/telegram/air-gap.js';
import { bitsOf, type Bits } from '../../host/protocol/telegram/bits.js';
import { layout, repeat, type Layout, type Variable } from '../../host/protocol/telegram/layout.js';
import { findPacketType } from '../../host/protocol/telegram/packet.js';
import { TRACK_TO_TRAIN } from '../../host/protocol/telegram/track-packets.js';
import { ITALY_USER, PARTS } from '../../host/systems/italy/model/payload.js';
import { ZBMS_USER } from '../../host/systems/zbms/model/packet44.js';
import type { Family, Start } from './starts.js';
import { times, wildInteger } from './wild.js';

const HEAD_BITS = 23;
const TAG_BITS = 12;
const BOTH_DIRECTIONS = 2;
const OUTSIDE_DATA = 44;
const GROUPS_PER_COUNTRY = 2 ** 14;
const RACKS = layout('NID_XUSER/9 M_TAG/16 Q_SCALE/2', repeat('racks', 'D_RACK/15 L_RACK/15'));
const PACKET_IDS = [...new Set(TRACK_TO_TRAIN.types.filter(({ isBare }) => !isBare).map(({ id }) => id))];

type Given = Readonly<Record<string, number>>;

const LINE_DATA = { Q_AUTHORITY: 1, D_SPEEDSBEHIND: 0 };
/** A ZBMS message has one aspect and one authority. */
const ADDITION = { M_ASPECT: 0, Q_AUTHORITY: 0 };
const MANY_GRADIENTS = { M_TYPE: 1, Q_GRADIENTS: 1, N_GRADIENT: 20 };

/** The values that a unit takes. One spare value refuses a whole message, so spare ones must be rare. */
const USUAL_RANGES: readonly (readonly [RegExp, number, number])[] = [
  [/^(Q_SCALE|Q_DIFF|NC_DIFF|Q_LINKREACTION|M_NVCONTACT|M_SWITCH|Q_TEXTCONFIRM|M_LOC)$/, 0, 2],
  [/^(Q_TEXTCLASS|Q_TEXT|M_MAMODE|Q_NVKVINTSET)$/, 0, 1],
  [/^M_LEVEL/, 0, 4],
  [/^M_TYPE$/, 1, 5],
  [/^(M_SIGNAL|NC_CDDIFF|M_NVEBCL)$/, 0, 9],
  [/^M_LIMIT$/, 0, 4],
  [/^N_(SLOPE|SPEED)$/, 1, 31],
];

const framed = (id: number, direction: number, body: Bits): Bits =>
  bitsOf(id, 8) + bitsOf(direction, 2) + bitsOf(HEAD_BITS + body.length, 13) + body;

export class PacketMaker {
  /** No payload comes out foreign. */
  keepsChecks = false;
  private readonly spareShare: number;

  constructor(private readonly random: Random, private readonly version: number, private readonly start: Start) {
    this.spareShare = random.chance(0.8) ? 0 : random.pick([0.02, 0.3]);
  }

  /** Identities come from a few, or no link would ever meet its group. */
  groupId(): number {
    return this.start.groupId + this.random.pick([0, 0, 0, 1, 1, 2, 3]);
  }

  private value({ name, width }: Variable): number {
    const { random } = this;
    const highest = 2 ** width - 1;
    if (random.chance(this.spareShare)) return wildInteger(random, 0, highest);
    if (name === 'L_AUTHORITY' || name === 'L_ENDSECTION') return wildInteger(random, 0, random.pick([3000, highest]));
    if (name === 'NID_BG') return this.groupId() % GROUPS_PER_COUNTRY;
    if (name === 'NID_C') return Math.floor(this.start.groupId / GROUPS_PER_COUNTRY);
    if (name.startsWith('NID_LOOP')) return this.start.loopId % GROUPS_PER_COUNTRY;
    const [, low = 0, high = highest] = USUAL_RANGES.find(([names]) => names.test(name)) ?? [];
    return wildInteger(random, low, Math.min(name.startsWith('V_') && width === 7 ? 120 : high, highest));
  }

  fields(body: Layout, given: Given = {}): Bits {
    const { random } = this;
    const latest = new Map<string, number>();
    let bits = '';
    const put = (variable: Variable, value = given[variable.name] ?? this.value(variable)): number => {
      latest.set(variable.name, value);
      bits += bitsOf(value, variable.width);
      return value;
    };
    const write = (items: Layout): void => items.forEach((item) => {
      if (item.kind === 'variable') put(item);
      else if (item.kind === 'when') write(item.holds(latest.get(item.name) ?? 0) ? item.body : []);
      else if (item.kind === 'computed') {
        if (bits !== '') bits = bits.slice(0, TAG_BITS) + this.resized(bits.slice(TAG_BITS));
        put(item.variable, item.compute(bits));
      } else if (item.kind === 'repeat') {
        const most = Math.min(random.chance(0.25) ? 255 : 3, 2 ** item.counter.width - 1);
        const count = given[item.counter.name] ?? Math.min(this.value(item.counter), most);
        times(put(item.counter, count), () => write(item.body));
      } else {
        const payload = item.layouts[latest.get(item.selector) ?? NaN];
        bits += payload ? this.fields(payload, given) : noise(random, wildInteger(random, 0, 300));
      }
    });
    write(body);
    return bits;
  }

  /** Now and then cut short or too long, which L_PACKET and the check then tell truly. */
  private resized(bits: Bits): Bits {
    const { random } = this;
    if (!random.chance(this.spareShare / 3)) return bits;
    return (bits + noise(random, 9)).slice(0, random.integer(0, bits.length + 9));
  }

  packet(id: number, mostBits: number, given: Given = {}): Bits {
    const known = findPacketType(TRACK_TO_TRAIN, id, this.version)?.body;
    const whole = this.fields(given.M_TAG === RACK_TAG ? RACKS : known ?? layout('DATA/24'), given);
    const body = id === OUTSIDE_DATA && this.keepsChecks ? whole : this.resized(whole);
    if (HEAD_BITS + body.length > mostBits) return this.packet(id, mostBits, given);
    return framed(id, this.random.chance(0.8) ? BOTH_DIRECTIONS : this.random.pick([0, 1, 1]), body);
  }

  /** What a message of that system holds. An authority is taken only with its profiles, so it often brings them. */
  message(family: Family, mostBits: number, leftOut: readonly number[] = []): Bits[] {
    const { random } = this;
    const one = (id: number, given?: Given): Bits => this.packet(id, mostBits, given);
    const any = (): Bits => one(random.pick(PACKET_IDS.filter((id) => !leftOut.includes(id))));
    const some = (...ids: number[]): Bits[] => ids.filter(() => random.chance(0.3)).map((id) => one(id));
    const others = times(random.chance(0.1) ? 12 : random.integer(0, 2), any);
    if (family === 'italy') {
      return [...Object.values(PARTS).map((M_PART) => one(OUTSIDE_DATA, { NID_XUSER: ITALY_USER, M_PART })), ...others];
    }
    if (random.chance(0.2)) others.push(...this.flood(family, mostBits));
    if (family === 'zbms') {
      const given = random.chance(0.3) ? {} : { ...LINE_DATA, M_TYPE: random.pick([1, 1, 1, 3, 3, 5]) };
      const payloads = times(random.pick([1, 1, 1, 2, 5]), (index) =>
        one(OUTSIDE_DATA, { NID_XUSER: ZBMS_USER, ...(index === 0 ? given : ADDITION) }));
      return [...payloads, ...some(65, 65, 65, 66), ...others];
    }
    if (random.chance(0.4)) return [any(), ...others];
    const racks = random.chance(0.2) ? [one(OUTSIDE_DATA, { NID_XUSER: RACK_USER, M_TAG: RACK_TAG })] : [];
    const infill = random.chance(0.15) ? [one(136)] : [];
    return [...infill, one(12), one(15), one(21), one(27), ...racks, ...some(5, 5, 51, 65, 80), ...others];
  }

  /** Many packets of one kind, to fill its table. */
  private flood(family: Family, mostBits: number): Bits[] {
    const { random } = this;
    const id = random.pick(family === 'zbms' ? [65, OUTSIDE_DATA] : [5, 21, 27, 51, 65, 72, 80]);
    const given = id === OUTSIDE_DATA ? { ...ADDITION, NID_XUSER: ZBMS_USER, ...MANY_GRADIENTS } : {};
    return times(random.integer(4, id === 65 ? 80 : 12), () => this.packet(id, mostBits, {
      ...given, NID_TSR: random.integer(0, 255), D_TSR: random.integer(0, 3000),
    }));
  }

  /** A packet for which a unit of that system must refuse the whole message. */
  poison(family: Family): Bits {
    // Italy: a payload too short for tag and check. Elsewhere: a restriction with the spare value of Q_SCALE.
    const [id, body] = family === 'italy' ? [OUTSIDE_DATA, bitsOf(ITALY_USER, 9)] : [65, '11'.padEnd(48, '0')];
    return framed(id, BOTH_DIRECTIONS, body);
  }
}
