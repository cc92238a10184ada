// Packs what an information point tells into the telegrams of its two balises.
import { roundDown } from '../../../base/units.js';
import { LimitKind, PointFlag, StopKind } from '../../../generated/italy.js';
import type { UserBits } from '../../../protocol/telegram/bits.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import { packBaliseTelegram } from '../../../protocol/telegram/telegram.js';
import type { RouteSignal } from '../../../railway/route.js';
import { ITALY_USER, PARTS, TAGS } from '../model/payload.js';
import type { PointData, PointLimit } from './point-data.js';

const DEFAULT_INFORMATION = 254;
const HIGHEST_SPEED_CODE = 1023;
const MESSAGE_COUNTS = 253;
const LONG_OVERLAP = 1023;

function pointPart({ point, aspect, next, stop }: PointData): Fields {
  const distanceM = (atM: number): number => Math.floor(atM - point.originM);
  const overlapM = ({ atM, dangerPointM }: RouteSignal): number => distanceM(dangerPointM) - distanceM(atM);
  return {
    M_PART: PARTS.point,
    M_SIGNAL: point.kind,
    M_FLAGS: (aspect === 'stop' ? PointFlag.Stop : 0) | (point.isCoded ? PointFlag.Coded : 0) |
      (point.endsBanking ? PointFlag.BankingEnds : 0) | (point.endsLine ? PointFlag.LineEnds : 0),
    M_STOP: stop?.kind ?? StopKind.None,
    D_STOP: stop ? distanceM(stop.signal.atM) : 0,
    D_OVERLAP: stop?.isOverlapShort ? Math.min(overlapM(stop.signal), LONG_OVERLAP - 1) : LONG_OVERLAP,
    points: next.map(({ originM, id, kind }) => ({ D_POINT: distanceM(originM), NID_BG: id & 0x3fff, M_SIGNAL: kind })),
  };
}

function slopesPart({ point, slopes }: PointData): Fields {
  return {
    M_PART: PARTS.slopes,
    D_BEHIND: point.originM - (slopes[0]?.fromM ?? point.originM),
    slopes: slopes.map(({ fromM, toM, permille, isRack }) => ({
      L_SLOPE: toM - fromM,
      G_SLOPE: permille,
      Q_RACK: Number(isRack),
    })),
  };
}

/** It begins earlier, ends later and is slower by what the fields cannot express. */
function limitFields({ kind, fromM, toM, kmh, includesLength }: PointLimit, originM: number): Fields {
  const [V_LIMIT, V_RANKB, V_RANKC, V_RANKP] = kmh.map((speed) => Math.min(roundDown(speed * 2), HIGHEST_SPEED_CODE));
  return {
    M_LIMIT: kind,
    Q_FRONT: Number(!includesLength),
    D_LIMIT: Math.floor(fromM) - originM,
    L_LIMIT: Math.ceil(toM) - Math.floor(fromM),
    Q_RANKS: Number(kmh.length > 1),
    V_LIMIT, V_RANKB, V_RANKC, V_RANKP,
  };
}

/**
 * By N_PIG. `sign` is that of the route. `revision` becomes M_MCOUNT, so that a unit refuses two halves of different
 * messages. The point of a dark signal sends its fault telegram.
 */
export function pointTelegrams(data: PointData, sign: number, revision: number): UserBits[] {
  const { point: { id, originM }, limits, aspect } = data;
  const Q_DIR = Number(sign === 1);
  const packet = (part: Fields): Packet => ({ NID_PACKET: 44, Q_DIR, NID_XUSER: ITALY_USER, ...part });
  const fault = [{ NID_PACKET: DEFAULT_INFORMATION, Q_DIR }];
  const M_TAG = limits.some(({ kind }) => kind === LimitKind.BankingEnds) ? TAGS.version2 : TAGS.version1;
  const contents = aspect === 'dark' ? [fault, fault] : [
    [packet(pointPart(data)), packet(slopesPart(data))],
    [packet({ M_TAG, M_PART: PARTS.limits, limits: limits.map((limit) => limitFields(limit, originM)) })],
  ];
  const header = {
    NID_C: id >> 14,
    NID_BG: id & 0x3fff,
    N_TOTAL: contents.length - 1,
    M_MCOUNT: revision % MESSAGE_COUNTS,
  };
  return contents.map((packets, place) => packBaliseTelegram({ ...header, N_PIG: place }, packets));
}
