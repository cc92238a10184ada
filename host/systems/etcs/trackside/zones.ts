// Level crossings, route suitability, braking distances, slippery rails and track conditions of a route as packets.
import { AXLE_LOAD_CATEGORY_WORDS, TRACK_CONDITION_WORDS, VOLTAGE_WORDS } from '../../../generated/etcs.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import { spansWithin, type Route, type Span } from '../../../railway/route.js';
import { codeOf } from '../model/configuration.js';
import { LOADING_GAUGES } from '../model/zone-keys.js';
import { profile, scaled, speedCode } from './packets.js';
import type { Plan } from './plan.js';
import { along, overlaps } from './speed-profile.js';

type Etcs = Plan['line']['etcs'];

/** An authority ends before a message would have to hold more. */
const MOST_ZONES = 8;
const LONGEST_M = 32_767;
const IDS_PER_MEDIUM = 127;

/** The line file does not tell the national variants of a supply apart. */
function supply(word: string): Fields {
  const M_VOLTAGE = codeOf(VOLTAGE_WORDS, word);
  return M_VOLTAGE === 0 ? { M_VOLTAGE } : { M_VOLTAGE, NID_CTRACTION: 0 };
}

/** Each with its distance from the one before, and its length. */
function stretchesIn<T extends Span>(rows: readonly T[], range: Span): (T & { afterM: number; lengthM: number })[] {
  const startOf = ({ fromM }: Span): number => Math.max(fromM, range.fromM);
  return rows.filter(overlaps(range)).map((row, index, all) => ({
    ...row,
    afterM: startOf(row) - startOf(all[index - 1] ?? range),
    lengthM: Math.min(row.toM - startOf(row), LONGEST_M),
  }));
}

type Placed<Key extends keyof Etcs> = NonNullable<Etcs[Key]> extends (infer Row)[] ? (Row & Span)[] : never;
/** Each in the order of the route. */
type Rows = {
  crossings: Placed<'unprotected_crossings'>; suitability: Placed<'route_suitability'>;
  distances: Placed<'braking_distances'>; slippery: Placed<'slippery_sections'>;
  conditions: Placed<'track_conditions'>; changes: Placed<'traction_changes'>;
};

function zonesOf(etcs: Etcs, route: Route): Rows {
  const places = <T extends { at_m: number; direction: string }>(rows: readonly T[] = []): (T & Span)[] =>
    along(route, rows.filter(({ direction }) => direction === route.direction)
      .map((row) => ({ ...row, from_m: row.at_m, to_m: row.at_m })));
  return {
    crossings: along(route, etcs.unprotected_crossings ?? []),
    suitability: places(etcs.route_suitability),
    distances: along(route, etcs.braking_distances ?? []),
    slippery: along(route, etcs.slippery_sections ?? []),
    conditions: along(route, etcs.track_conditions ?? []),
    changes: places(etcs.traction_changes),
  };
}

export class Zones {
  private readonly rows: Rows;
  /** The crossing before which the track circuits have seen the train stand. It is not asked to stop again. */
  private served: Span | undefined;

  constructor(private readonly plan: Plan, private readonly route: Route) {
    this.rows = zonesOf(plan.line.etcs, route);
  }

  private get isOld(): boolean {
    return this.plan.version >> 4 === 1;
  }

  /** Call in each cycle, for the route that the train faces. */
  watchTrain(): void {
    const { alongM, speedMs } = this.plan.world.train;
    if (speedMs > 0) return;
    this.served = this.rows.crossings
      .find(({ fromM, toM, stop_within_m: withinM = 0 }) => alongM >= fromM - withinM && alongM < toM);
  }

  /** The first that a message for this range has no room for. */
  firstBeyondRoom(range: Span): Span | undefined {
    return Object.values(this.rows).flatMap((rows: Span[]) => rows.filter(overlaps(range)))
      .sort((a, b) => a.fromM - b.fromM)[MOST_ZONES];
  }

  private crossings(range: Span, isByRadio: boolean): Packet[] {
    return this.rows.crossings.flatMap((crossing, index) => stretchesIn([crossing], range).map((row) => {
      const mustStop = row.stop_within_m !== undefined && crossing !== this.served && row.afterM > 0;
      return scaled(88, this.route, {
        NID_LX: (index % IDS_PER_MEDIUM) + (isByRadio ? IDS_PER_MEDIUM : 0), D_LX: row.afterM, L_LX: row.lengthM,
        Q_LXSTATUS: 1, V_LX: speedCode(row.kmh), Q_STOPLX: Number(mustStop),
        ...(mustStop && { L_STOPLX: row.stop_within_m }),
      });
    }));
  }

  /** A train that was let past such a place by override gets an authority beyond it. */
  private suitability(range: Span): Fields[] {
    const ahead = this.rows.suitability.filter(({ fromM }) => fromM >= this.plan.world.train.alongM);
    return stretchesIn(ahead.filter(({ axle_load_category: load, loading_gauges: gauges, voltage }) =>
      load ?? gauges ?? voltage), range)
      .flatMap(({ afterM, axle_load_category: load, loading_gauges: gauges, voltage }) => [
        gauges && {
          Q_SUITABILITY: 0, M_LINEGAUGE: gauges.reduce((bits, gauge) => bits | (1 << LOADING_GAUGES.indexOf(gauge)), 0),
        },
        load !== undefined && { Q_SUITABILITY: 1, M_AXLELOADCAT: codeOf(AXLE_LOAD_CATEGORY_WORDS, load) },
        voltage !== undefined && { Q_SUITABILITY: 2, ...supply(voltage) },
      ].filter((fields) => typeof fields === 'object')
        .map((fields, index) => ({ D_SUITABILITY: index === 0 ? afterM : 0, ...fields })));
  }

  /** Each with the steepest descent that the train can meet while it stops. */
  private distances(range: Span): Fields[] {
    const { route, plan: { world: { consist } } } = this;
    return stretchesIn(this.rows.distances, range).map(({ fromM, toM, afterM, lengthM, distance_m: D_PBD, brake }) => {
      const slopes = spansWithin(route.slopes, fromM - consist.lengthM, toM + D_PBD);
      const G_PBDSR = Math.ceil(Math.max(0, ...slopes.map(({ permille }) => -permille)));
      return { D_PBD, Q_GDIR: 0, G_PBDSR, Q_PBDSR: Number(brake === 'service'), D_PBDSR: afterM, L_PBDSR: lengthM };
    });
  }

  private conditions(range: Span): Fields[] {
    return stretchesIn(this.rows.conditions, range).map(({ afterM, lengthM, condition }) => ({
      D_TRACKCOND: afterM, L_TRACKCOND: lengthM,
      [this.isOld ? 'M_TRACKCONDBC' : 'M_TRACKCOND']: codeOf(TRACK_CONDITION_WORDS, condition),
    }));
  }

  packets(range: Span, isByRadio: boolean): Packet[] {
    const { route, isOld } = this;
    const listed = (id: number, entries: Fields[]): Packet[] =>
      (entries.length === 0 ? [] : [scaled(id, route, { Q_TRACKINIT: 0, ...profile('sections', entries) })]);
    return [
      ...this.crossings(range, isByRadio),
      ...listed(isOld ? 207 : 70, this.suitability(range)),
      ...listed(52, this.distances(range)),
      ...this.rows.slippery.flatMap((section) => stretchesIn([section], range))
        .map(({ afterM, lengthM }) => scaled(71, route, { D_ADHESION: afterM, L_ADHESION: lengthM, M_ADHESION: 0 })),
      ...listed(isOld ? 206 : 68, this.conditions(range)),
      ...stretchesIn(this.rows.changes, range).slice(0, 1)
        .map(({ afterM, voltage }) => scaled(isOld ? 239 : 39, route, { D_TRACTION: afterM, ...supply(voltage) })),
    ];
  }
}
