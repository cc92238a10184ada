// The information points that a train meets on one route.
import { SIGNAL_KIND_WORDS, SignalKind } from '../../../generated/italy.js';
import type { Consist } from '../../../railway/consist.js';
import type { Line } from '../../../railway/line.js';
import { firstIndex, type Route, type RouteSignal, type Span } from '../../../railway/route.js';
import type { Site } from '../../../simulator/trackside/sites.js';
import type { Train } from '../../../simulator/train.js';
import type { ItalySystem } from '../model/configuration.js';
import { Overlaps } from './overlaps.js';
import { SHARING_M, along, pointSites } from './sites.js';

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

const kindOf = ({ signal }: RouteSignal): number =>
  signal.buffer_stop ? SignalKind.BufferStop : Number(
    Object.entries(SIGNAL_KIND_WORDS).find(([, word]) => word === signal.italy?.kind)?.[0] ?? SignalKind.AbsoluteBlock,
  );

const covers = (spans: readonly Span[], atM: number): boolean =>
  spans.some(({ fromM, toM }) => fromM <= atM && atM < toM);

export class Plan {
  /** In the order of running. */
  readonly points: Point[];
  readonly lineEnds: Point[];
  readonly overlaps: Overlaps;

  /** `line` is the flat line of `route`. */
  constructor(readonly line: Line, readonly consist: Consist, readonly route: Route, readonly system: ItalySystem) {
    this.overlaps = new Overlaps(route, consist, system);
    const coded = system === 'scmt' ? line.italy.coded.map((section) => this.along(section)) : [];
    const signals = new Map(route.signals.map((one) => [one.signal, one]));
    this.points = pointSites(line, consist, route, system).map((site, index) => {
      const originM = route.sign * site.atM;
      const signal = site.signal && signals.get(site.signal);
      return {
        atM: site.atM,
        count: site.count,
        id: (ITALY << 14) + ((2 * site.number + (route.sign === 1 ? 0 : 1)) % IDENTITIES),
        index,
        originM,
        signal,
        kind: signal ? kindOf(signal) : SignalKind.Distant,
        isCoded: covers(coded, originM + SHARING_M + 10) && !site.endsLine,
        endsBanking: site.endsBanking ?? false,
        endsLine: site.endsLine ?? false,
      };
    });
    this.lineEnds = this.points.filter(({ endsLine }) => endsLine);
  }

  along(section: { from_m: number; to_m: number }): Span {
    return along(this.route, section);
  }

  /** The index of the first point that the leading antenna has not wholly passed. */
  firstUnread({ facing, antennaAM, antennaBM }: Train): number {
    const antennaM = facing * (facing === 1 ? antennaAM : antennaBM);
    return firstIndex(this.points, ({ originM }) => originM + READ_WITHIN_M > antennaM);
  }
}
