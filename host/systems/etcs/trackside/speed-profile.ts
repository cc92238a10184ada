// The speed limits of a route as packets 27, 51 and 65.
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import {
  aspectLimit, firstIndex, limitsFor, spansWithin, type Limit, type Route, type Span,
} from '../../../railway/route.js';
import { fitSpeeds, forAllCategories, type SpeedSpan } from '../../../simulator/trackside/profiles.js';
import { CANT_DEFICIENCIES_MM } from '../model/keys.js';
import { profile, scaled, speedCode } from './packets.js';
import type { Plan } from './plan.js';

const TOP_KMH = 600;
const PROFILE_ENDS = 127;
const REVOCABLE_IDS = 127;
/** NC_DIFF of version 1, by NC_CDDIFF. */
const OLD_CANT_CODES = [1, 2, 3, 4, 5, 6, 13, 7, 12, 0, 8];
const TRAIN_KINDS = ['freight-p', 'freight-g', 'passenger'];
const FIRST_OLD_KIND = 9;
/** The first M_AXLELOADCAT of each load. */
const LOAD_CATEGORIES = [[16, 0], [17, 1], [18, 2], [20, 4], [22.5, 7], [Infinity, 11]] as const;

const codedKmh = (kmh: number): number => speedCode(kmh) * 5;
export const overlaps = (range: Span) => ({ fromM, toM }: Span): boolean => fromM < range.toM && toM > range.fromM;

/** Spans of a line file as a route meets them, in whole metres that cover them. */
export function along<T extends { from_m: number; to_m: number }>(route: Route, rows: readonly T[]): (T & Span)[] {
  return rows.map((row) => ({
    ...row,
    fromM: Math.floor(route.sign === 1 ? row.from_m : -row.to_m),
    toM: Math.ceil(route.sign === 1 ? row.to_m : -row.from_m),
  })).sort((a, b) => a.fromM - b.fromM);
}

function categoryFields(category: number | string, version: number): Fields {
  const cantCode = (CANT_DEFICIENCIES_MM as readonly unknown[]).indexOf(category);
  const kind = TRAIN_KINDS.indexOf(String(category));
  if (version >> 4 === 1) return { NC_DIFF: OLD_CANT_CODES[cantCode] ?? FIRST_OLD_KIND + kind };
  return cantCode >= 0 ? { Q_DIFF: 0, NC_CDDIFF: cantCode } : { Q_DIFF: 1, NC_DIFF: kind };
}

export class SpeedProfile {
  private readonly categories: (number | string)[];
  private readonly lineSpans: SpeedSpan[];
  private readonly otherLimits: Limit[];

  constructor(private readonly plan: Plan, private readonly route: Route) {
    const { vehicle } = plan.world.scenario;
    const { category_speeds: categorySpeeds, national_values: { unfitted_kmh: unfittedKmh } } = plan.line.etcs;
    const unfitted = plan.unfittedSpans(route)
      .map((span) => ({ ...span, kmh: codedKmh(unfittedKmh), includesLength: false }));
    this.otherLimits = [...limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle), ...unfitted];
    this.categories = [...new Set(categorySpeeds.map(({ category }) => category))];
    const own = limitsFor({ ...route, racks: [], temporaryLimits: [] }, vehicle);
    this.lineSpans = own.flatMap((limit) => this.withCategories(limit));
    if (own.length === 0) {
      this.lineSpans = this.withCategories({ fromM: -Infinity, toM: Infinity, kmh: TOP_KMH, includesLength: true });
    }
  }

  private withCategories(limit: Limit): SpeedSpan[] {
    const special = along(this.route, this.plan.line.etcs.category_speeds).filter(overlaps(limit));
    const inside = special.flatMap(({ fromM, toM }) => [fromM, toM])
      .filter((atM) => atM > limit.fromM && atM < limit.toM);
    const cuts = [limit.fromM, ...[...new Set(inside)].sort((a, b) => a - b), limit.toM];
    return cuts.slice(1).map((toM, index) => {
      const span = { fromM: cuts[index] as number, toM };
      const here = special.filter(overlaps(span));
      const speeds = this.categories.map((category) => here.find((row) => row.category === category)?.kmh ?? limit.kmh);
      return { ...span, includesLength: limit.includesLength, kmh: [limit.kmh, ...speeds] };
    });
  }

  private aspectLimits(range: Span): Limit[] {
    const { route, plan: { world } } = this;
    const first = firstIndex(route.signals, ({ atM }) => atM > range.fromM - 10_000);
    const last = firstIndex(route.signals, ({ atM }) => atM >= range.toM);
    return route.signals.slice(Math.max(0, first - 1), last).flatMap(({ signal }, offset) =>
      aspectLimit(route, Math.max(0, first - 1) + offset, world.aspectOf(signal)) ?? []).filter(overlaps(range));
  }

  private staticSpeeds(range: Span, most: number, merged: readonly Limit[]): Packet {
    const count = 1 + this.categories.length;
    const others = [...this.otherLimits.filter(overlaps(range)), ...this.aspectLimits(range), ...merged];
    const limits = [
      ...spansWithin(this.lineSpans, range.fromM, range.toM),
      ...others.map((limit) => forAllCategories(limit, count)),
    ].map((span) => ({ ...span, kmh: span.kmh.map(codedKmh) }));
    const room = { most, longestM: range.toM - range.fromM };
    const spans = fitSpeeds(limits, range, Array<number>(count).fill(TOP_KMH), room);
    const end = { fromM: range.toM, kmh: [], includesLength: true };
    const entries = [...spans, end].map(({ fromM, kmh, includesLength }, index) => ({
      D_STATIC: fromM - (spans[index - 1]?.fromM ?? fromM),
      V_STATIC: kmh[0] === undefined ? PROFILE_ENDS : speedCode(kmh[0]),
      Q_FRONT: includesLength ? 0 : 1,
      categories: this.categories.flatMap((category, column) => (kmh[column + 1] === kmh[0] ? []
        : [{ ...categoryFields(category, this.plan.version), V_DIFF: speedCode(kmh[column + 1] as number) }])),
    }));
    return scaled(27, this.route, profile('sections', entries));
  }

  private axleLoads(range: Span): Packet[] {
    const rows = along(this.route, this.plan.line.etcs.axle_load_limits).filter(overlaps(range));
    const startsM = rows.map(({ fromM }) => Math.max(fromM, range.fromM));
    const entries = rows.map(({ toM, from_t: tonnes, kmh }, index) => ({
      D_AXLELOAD: (startsM[index] as number) - (startsM[index - 1] ?? range.fromM),
      L_AXLELOAD: Math.min(toM, range.toM) - (startsM[index] as number),
      Q_FRONT: 0,
      categories: [{
        ...(this.plan.version >> 4 === 1 ? { M_AXLELOAD: Math.floor(tonnes * 2) }
          : { M_AXLELOADCAT: LOAD_CATEGORIES.find(([mostT]) => tonnes <= mostT)?.[1] }),
        V_AXLELOAD: speedCode(kmh),
      }],
    }));
    return entries.length === 0 ? [] : [scaled(51, this.route, { Q_TRACKINIT: 0, ...profile('sections', entries) })];
  }

  /** Limits that ended behind a reference but still hold for the rear. A train that starts there knows none of them. */
  underTrain(referenceM: number): Limit[] {
    const { lengthM } = this.plan.world.consist;
    const behind = { fromM: referenceM - lengthM, toM: referenceM };
    const line = spansWithin(this.lineSpans, behind.fromM, behind.toM)
      .map((span) => ({ ...span, kmh: Math.max(...span.kmh) }));
    return [...line, ...this.otherLimits, ...this.route.temporaryLimits, ...this.aspectLimits(behind)]
      .filter(({ toM, includesLength }) => includesLength && toM > behind.fromM && toM <= referenceM)
      .map(({ toM, kmh }) => ({ fromM: referenceM, toM: Math.ceil(toM + lengthM), kmh, includesLength: false }));
  }

  /** `further` limits, and temporary ones beyond the first `temporaryCount`, join the static profile. */
  packets(range: Span, most: number, temporaryCount: number, further: readonly Limit[]): Packet[] {
    const temporary = this.route.temporaryLimits.filter(overlaps(range));
    const restrictions = temporary.slice(0, temporaryCount).map(({ fromM, toM, kmh, index, includesLength }) => {
      const startM = Math.max(Math.floor(fromM), range.fromM);
      return scaled(65, this.route, {
        NID_TSR: index % REVOCABLE_IDS, D_TSR: startM - range.fromM, L_TSR: Math.min(Math.ceil(toM) - startM, 32_767),
        Q_FRONT: includesLength ? 0 : 1, V_TSR: speedCode(kmh),
      });
    });
    const merged = [...temporary.slice(temporaryCount), ...further];
    return [this.staticSpeeds(range, most, merged), ...this.axleLoads(range), ...restrictions];
  }
}
