// What an information point said, read from its telegrams with the host's codec (docs/italy.md).
import { LimitKind, PointFlag, SignalKind, StopKind } from '../../../generated/italy.js';
import type { GroupPassage } from '../../../judge/passages.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { World } from '../../../simulator/world.js';
import type { ToldLimit } from '../../shared/duties/told-limits.js';
import { PARTS } from '../model/payload.js';

/** All places are along the route. `kind` is a `SignalKind`. */
export interface Link { id: number; atM: number; kind: number }
export interface Stop { atM: number; releaseKmh: number; isBuffer: boolean; toldS: number }

export interface PointMessage {
  isMainSignal: boolean;
  saysStop: boolean;
  isCoded: boolean;
  endsLine: boolean;
  links: Link[];
  stop: Stop | undefined;
  limits: (ToldLimit & { isOfSignal: boolean })[];
}

/** Annex 4.1 for SCMT; SSC has one speed for routes, and the highest rank but P (annex 5.1). */
function limitKmh({ scenario: { system, vehicle } }: World, row: Fields): number {
  const ranks = [row.V_LIMIT, row.V_RANKB, row.V_RANKC, row.V_RANKP].map((half) => Number(half ?? row.V_LIMIT) / 2);
  if (system === 'ssc') {
    return row.M_LIMIT === LimitKind.Line ? Math.max(...ranks.slice(0, 3)) : vehicle.italy.diverging_kmh;
  }
  if (row.M_LIMIT === LimitKind.WrongLine) return vehicle.italy.wrong_line_kmh;
  return ranks[vehicle.train_category - 1] ?? Math.max(...ranks);
}

function stopOf({ scenario: { system, vehicle: { italy } }, timeS }: World, head: Fields, originM: number): Stop {
  const isReduced = system === 'scmt' && head.M_STOP !== StopKind.Signal;
  return {
    atM: originM + Number(head.D_STOP),
    releaseKmh: isReduced ? italy.reduced_release_kmh : italy.release_kmh,
    isBuffer: head.M_STOP === StopKind.BufferStop,
    toldS: timeS,
  };
}

/** Nothing if the point sent its fault telegram. */
export function messageOf(world: World, passage: GroupPassage): PointMessage | undefined {
  const packets = passage.packetsFor(passage.heading);
  const head = packets.find(({ M_PART }) => M_PART === PARTS.point);
  const rows = packets.find(({ M_PART }) => M_PART === PARTS.limits)?.limits as Fields[] | undefined;
  if (!head || !rows) return undefined;
  const originM = passage.facing * passage.originM;
  const says = (flag: number): boolean => (Number(head.M_FLAGS) & flag) !== 0;
  return {
    isMainSignal: head.M_SIGNAL !== SignalKind.Distant,
    saysStop: says(PointFlag.Stop),
    isCoded: says(PointFlag.Coded),
    endsLine: says(PointFlag.LineEnds),
    links: (head.points as Fields[]).map(({ D_POINT, NID_BG, M_SIGNAL }) =>
      ({ id: (passage.id & ~0x3fff) + Number(NID_BG), atM: originM + Number(D_POINT), kind: Number(M_SIGNAL) })),
    stop: head.M_STOP === StopKind.None ? undefined : stopOf(world, head, originM),
    limits: rows.filter((row) => row.M_LIMIT !== LimitKind.BankingEnds).map((row) => ({
      fromM: originM + Number(row.D_LIMIT),
      toM: originM + Number(row.D_LIMIT) + Number(row.L_LIMIT),
      kmh: limitKmh(world, row),
      includesLength: row.Q_FRONT === 0,
      toldS: world.timeS,
      isOfSignal: Number(row.M_LIMIT) >= LimitKind.Route,
    })),
  };
}
