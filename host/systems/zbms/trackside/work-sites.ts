// Temporary restrictions as packets 65 and 66 (ZBMS 14.2, 18.5.8). Unlike a speed profile, they outlast the line data.
import type { Packet } from '../../../protocol/telegram/packet.js';
import type { Route, Span, TemporaryLimit } from '../../../railway/route.js';
import { MAX_SPEED_KMH } from '../model/keys.js';
import type { Plan } from './plan.js';

/** Each has two identities, so that the rest of one that has begun does not replace the whole of it in the unit. */
const IDENTITIES = 127;
const MOST_PACKETS = 2;
const LONGEST_M = 32_000;
/** The group that ends a point section lies within this distance of its border. */
const BORDER_M = 20;

/** Those that a group at `originM` has to tell of. */
export class WorkSites {
  readonly inForce: TemporaryLimit[];
  /** Sent whole as packets 65, and so left out of the speed profile. */
  readonly whole: TemporaryLimit[];
  /** Sent in part as packets 65, and whole in the speed profile. */
  private readonly partial: TemporaryLimit[];
  private readonly lifted: TemporaryLimit[];

  constructor(
    private readonly plan: Plan, private readonly route: Route, private readonly originM: number, range: Span,
  ) {
    const near = route.temporaryLimits.filter(({ fromM, toM }) => toM > range.fromM && fromM < range.toM);
    const suitable = near.filter((limit) => this.suitsPacket(limit));
    const sent = suitable.filter((limit) => plan.isInForce(limit));
    this.inForce = near.filter((limit) => plan.isInForce(limit));
    this.whole = sent.filter(({ fromM, includesLength }) => includesLength && fromM >= originM).slice(0, MOST_PACKETS);
    // A packet 65 always holds for the train's length (18.5.7), so one for the front alone must end that much earlier.
    this.partial = sent.filter(({ fromM, includesLength }) => !includesLength || fromM < originM)
      .map((limit) => (limit.includesLength ? limit : { ...limit, toM: limit.toM - plan.consist.lengthM }))
      .filter(({ fromM, toM }) => toM > Math.max(originM, fromM)).slice(0, MOST_PACKETS - this.whole.length);
    this.lifted = suitable.filter((limit) => !plan.isInForce(limit)).slice(0, MOST_PACKETS);
  }

  /** A packet 65 outlasts the gradients, so a train in a point section would meet its curve on the unknown one. */
  private suitsPacket({ fromM, toM, kmh }: TemporaryLimit): boolean {
    const { route: { sign }, originM } = this;
    const isContinuous = this.plan.line.point_sections.every(({ from_m, to_m }) =>
      Math.max(sign * from_m, sign * to_m) <= originM + BORDER_M ||
        Math.min(sign * from_m, sign * to_m) >= Math.max(fromM, originM + BORDER_M));
    return isContinuous && toM - fromM < LONGEST_M && kmh < MAX_SPEED_KMH;
  }

  /** A full telegram may do without the partial ones. */
  packets(direction: number, withPartial: boolean): Packet[] {
    const { originM } = this;
    const order = ({ index, fromM, toM, kmh }: TemporaryLimit): Packet => {
      const startM = Math.max(originM, Math.floor(fromM));
      return {
        NID_PACKET: 65, Q_DIR: direction, Q_SCALE: 1,
        NID_TSR: (index % IDENTITIES) + (fromM < originM ? IDENTITIES : 0),
        D_TSR: startM - originM, L_TSR: Math.ceil(toM) - startM, Q_FRONT: 0, V_TSR: kmh / 5,
      };
    };
    const revocations = this.lifted.flatMap(({ index }) => [0, IDENTITIES].map((offset): Packet =>
      ({ NID_PACKET: 66, Q_DIR: direction, NID_TSR: (index % IDENTITIES) + offset })));
    return [...[...this.whole, ...(withPartial ? this.partial : [])].map(order), ...revocations];
  }
}
