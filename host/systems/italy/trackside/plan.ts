// Where the information points of one direction lie.
import { InputError } from '../../../base/errors.js';
import { SIGNAL_KIND_WORDS, SignalKind } from '../../../generated/italy.js';
import type { Consist } from '../../../railway/consist.js';
import type { Line } from '../../../railway/line.js';
import { firstIndex, type Route, type RouteSignal, type Span } from '../../../railway/route.js';
import { Sites, siteEndingAt, type Site } from '../../../simulator/trackside/sites.js';
import type { Train } from '../../../simulator/train.js';
import type { ItalySystem } from '../model/configuration.js';
import { CLOSE_POINT_M, Overlaps } from './overlaps.js';

const BALISES = 2;
/** Points this far before each signal tell a train that it has cleared, or has gone to stop. */
const APPROACH_POINTS_M = [80, 250];
/** A point that is wanted this close to another shares it. */
const SHARING_M = 25;
/** From a point's first balise to its second, with the laying tolerance. */
const READ_WITHIN_M = 5;
const ITALY = 256;
const IDENTITIES = 16_383;

export interface Point extends Site {
  /** NID_C × 16384 + NID_BG */
  id: number;
  index: number;
  /** Its first balise, along the route. */
  originM: number;
  signal: RouteSignal | undefined;
  /** A `SignalKind`. */
  kind: number;
  isCoded: boolean;
  endsBanking: boolean;
  endsLine: boolean;
}

type Wanted = Site & Partial<Pick<Point, 'signal' | 'endsBanking' | 'endsLine'>>;

const kindOf = ({ signal }: RouteSignal): number =>
  Number(
    Object.entries(SIGNAL_KIND_WORDS).find(([, word]) => word === signal.italy?.kind)?.[0] ?? SignalKind.AbsoluteBlock,
  );

const covers = (spans: readonly Span[], atM: number): boolean =>
  spans.some(({ fromM, toM }) => fromM <= atM && atM < toM);

export class Plan {
  /** In the order of running. */
  readonly points: Point[];
  readonly lineEnds: Point[];
  readonly overlaps: Overlaps;
  private readonly coded: Span[];
  private readonly unequipped: Span[];

  constructor(readonly line: Line, readonly consist: Consist, readonly route: Route, readonly system: ItalySystem) {
    this.overlaps = new Overlaps(route, consist, system);
    this.coded = system === 'scmt' ? line.italy.coded.map((section) => this.along(section)) : [];
    this.unequipped = line.italy.unequipped.map((section) => this.along(section));
    const sites = this.placeSites();
    this.points = (route.sign === 1 ? sites : sites.reverse()).map((site, index) => {
      const originM = route.sign * site.atM;
      return {
        ...site,
        id: (ITALY << 14) + ((2 * index + (route.sign === 1 ? 0 : 1)) % IDENTITIES),
        index,
        originM,
        signal: site.signal,
        kind: site.signal ? kindOf(site.signal) : SignalKind.Distant,
        isCoded: covers(this.coded, originM + SHARING_M + 10) && !site.endsLine,
        endsBanking: site.endsBanking ?? false,
        endsLine: site.endsLine ?? false,
      };
    });
    this.lineEnds = this.points.filter(({ endsLine }) => endsLine);
  }

  along({ from_m, to_m }: { from_m: number; to_m: number }): Span {
    return this.route.sign === 1 ? { fromM: from_m, toM: to_m } : { fromM: -to_m, toM: -from_m };
  }

  /** The index of the first point that the leading antenna has not wholly passed. */
  firstUnread({ facing, antennaAM, antennaBM }: Train): number {
    const antennaM = facing * (facing === 1 ? antennaAM : antennaBM);
    return firstIndex(this.points, ({ originM }) => originM + READ_WITHIN_M > antennaM);
  }

  private placeSites(): Wanted[] {
    const { route, line } = this;
    const sites = new Sites<Wanted>();
    const siteAt = (alongM: number): Wanted => siteEndingAt(route.sign * alongM, route.sign, BALISES);
    const isEquipped = (alongM: number): boolean =>
      !this.unequipped.some(({ fromM, toM }) => fromM < alongM && alongM < toM) &&
      alongM >= route.startM &&
      alongM <= route.endM;
    const want = (alongM: number): Wanted | undefined =>
      isEquipped(alongM) ? sites.claim(siteAt(alongM), SHARING_M) : undefined;
    const signals = route.signals.filter(({ atM }) => isEquipped(atM));
    for (const signal of signals) {
      const other = sites.claim({ ...siteAt(signal.atM), signal }).signal;
      if (other && other !== signal) {
        throw new InputError(
          `signals "${other.signal.name}" and "${signal.signal.name}" are too close to have a point each`,
        );
      }
    }
    for (const { at_m, direction } of line.italy.banking_ends) {
      if (direction === route.direction) Object.assign(want(route.sign * at_m) ?? {}, { endsBanking: true });
    }
    for (const { fromM, toM } of [...this.coded, ...this.unequipped]) [fromM, toM].forEach(want);
    for (const signal of signals) if (!this.overlaps.suitsRelease(signal)) want(signal.atM - CLOSE_POINT_M);
    for (const { atM } of signals) APPROACH_POINTS_M.forEach((beforeM) => want(atM - beforeM));
    sites.fill({ fromM: 0, toM: line.length_m }, line.italy.point_spacing_m, (atM) => ({ atM, count: BALISES }));
    return this.withLineEnds(sites.all);
  }

  /** Drops the sites on unequipped track, and marks the last one before it. */
  private withLineEnds(all: readonly Wanted[]): Wanted[] {
    const { sign } = this.route;
    const isInside = ({ atM, signal }: Wanted): boolean =>
      !signal && this.unequipped.some(({ fromM, toM }) => fromM + 1 < sign * atM && sign * atM < toM - 5);
    const kept = all.filter((site) => !isInside(site));
    const inOrder = sign === 1 ? kept : [...kept].reverse();
    for (const { fromM } of this.unequipped) {
      Object.assign(inOrder.findLast(({ atM }) => sign * atM <= fromM + 1) ?? {}, { endsLine: true });
    }
    return kept;
  }
}
