// Sets the routes that a scenario asks for. Points that the train holds wait until it has let go of them.
import { kmhToMs } from '../base/units.js';
import type { Consist } from '../railway/consist.js';
import { flatLine, pathOf } from '../railway/flat-line.js';
import type { Signal } from '../railway/line.js';
import { MAIN } from '../railway/network-keys.js';
import { sectionAt, type Section } from '../railway/network.js';
import { pathOver, sectionsNamed, type Path } from '../railway/path.js';
import { platformsOn } from '../railway/platforms.js';
import { firstIndex, routesOf, type Span } from '../railway/route.js';
import type { Scenario } from '../railway/scenario.js';
import { MOST_CAREFUL } from './driver/habits.js';
import { BOARD_MARGIN_M, RuleOfThumb } from './driver/rule-of-thumb.js';
import { trainSheet } from './route-book.js';
import type { Train } from './train.js';

/** A train that begins its run at a platform or a buffer stop keeps this far from the end. */
const SHORT_OF_PLATFORM_END_M = 12;
const CLEAR_OF_BUFFERS_M = 5;
/** From the group that tells of a new route until the train must begin to brake for it. */
const NOTICE_S = 6;
/** What a train may gain before it gets that notice. */
const GAIN_KMH = 40;
/** The braking distance is that on the worst slope this far beyond that group. */
const SURVEYED_M = 2000;

type IsAtStop = (signal: Signal) => boolean;

export class SignalBox {
  /** As the points lie now. */
  path: Path;
  /** Some of the route that was asked for is not set yet. */
  isWaiting = false;
  /** One path can run over all of these. */
  private wanted: Section[];
  /** The sections that the train held when the route was last tried. */
  private triedWith = '';

  /** A scenario on a flat line begins on that line's path. */
  constructor(private readonly scenario: Scenario, private readonly consist: Consist) {
    const { line, route = [], start: { track, at_m: atM, direction } } = scenario;
    this.path = pathOf(line);
    const isFlat = this.path.line !== line;
    this.wanted = isFlat ? [...this.path.sections] : [];
    this.ask(route);
    const named = sectionsNamed(this.path.line, track ?? MAIN) ?? [];
    const first = direction === 'up' ? named[0] : named.at(-1);
    const under = first && atM !== undefined ? sectionAt(first.track, atM, direction) : first;
    const held = under && (track !== undefined || !isFlat) ? [under] : [];
    // The search takes as long as the line is, which counts in the many short runs of a check.
    if (held.length > 0 || route.length > 0) this.path = pathOver(this.path.line, held, this.wanted);
    this.isWaiting = !this.isSet;
  }

  private get isSet(): boolean {
    const sections = new Set(this.path.sections);
    return this.wanted.every((section) => sections.has(section));
  }

  /** Where the front stands at the start. */
  get startM(): number {
    const { path, consist: { lengthM }, scenario: { start: { at_m: atM, track, direction } } } = this;
    if (atM !== undefined) return atM;
    const { sign, startM, endM } = routesOf(flatLine(path))[direction];
    const platform = platformsOn(path).find(({ name, station }) => track === name || track === station.name);
    if (platform) return (sign === 1 ? platform.toM : platform.fromM) - sign * SHORT_OF_PLATFORM_END_M;
    const own = path.sections.find((section) => section.track.name === track)?.track;
    const rearM = own ? Math.max(startM, sign === 1 ? own.fromM : -own.toM) : startM;
    const isAtBuffers = flatLine(path).signals.some((signal) => signal.buffer_stop && sign * signal.at_m === rearM);
    return sign * (rearM + Math.min(lengthM + (isAtBuffers ? CLEAR_OF_BUFFERS_M : 0), (endM - rearM) / 2));
  }

  /** A later name overrules an earlier one that no path shares with it. */
  ask(names: readonly string[]): void {
    for (const name of names) {
      const sections = sectionsNamed(this.path.line, name) ?? [];
      const kept = new Set(pathOver(this.path.line, sections, this.wanted).sections);
      this.wanted = [...new Set([...this.wanted, ...sections])].filter((section) => kept.has(section));
    }
    [this.isWaiting, this.triedWith] = [!this.isSet, ''];
  }

  /** How far along its route the train could not learn of a change in time to brake, short of a signal at stop. */
  private committedToM({ endAM, lengthM, speedMs }: Train, sign: number, isAtStop: IsAtStop): number {
    const line = flatLine(this.path);
    const route = routesOf(line)[sign > 0 ? 'up' : 'down'];
    const headM = sign > 0 ? endAM : lengthM - endAM;
    const toldM = headM + line.linking.spacing_m;
    const thenMs = Math.max(speedMs, Math.min(kmhToMs(this.consist.maxSpeedKmh), speedMs + kmhToMs(GAIN_KMH)));
    const stop = route.signals.slice(firstIndex(route.signals, ({ atM }) => atM >= headM))
      .find(({ signal }) => isAtStop(signal));
    const rule = new RuleOfThumb(trainSheet(this.consist), route.slopes, MOST_CAREFUL);
    const brakingM = rule.longestM(headM, toldM + SURVEYED_M, thenMs) + BOARD_MARGIN_M;
    return Math.min(toldM + thenMs * NOTICE_S + brakingM, stop?.atM ?? Infinity);
  }

  /** A moving train holds what lies behind it too. A standing one gives up the track ahead only for a new order. */
  private heldBy(train: Train, isAtStop: IsAtStop, isNewOrder: boolean): Span {
    const { endAM, lengthM, velocityMs, facing } = train;
    const own = velocityMs === 0 ? { fromM: endAM - lengthM, toM: endAM } : { fromM: -Infinity, toM: Infinity };
    if (velocityMs === 0 && isNewOrder) return own;
    const sign = Math.sign(velocityMs) || facing;
    return { ...own, [sign > 0 ? 'toM' : 'fromM']: sign * this.committedToM(train, sign, isAtStop) };
  }

  /** Moves the points that are wanted elsewhere and are free. */
  work(train: Train, isAtStop: IsAtStop, isNewOrder: boolean): void {
    const { fromM, toM } = this.heldBy(train, isAtStop, isNewOrder);
    const held = this.path.sections.filter((section) => section.toM > fromM && section.fromM < toM);
    const key = `${held[0]?.index} ${held.at(-1)?.index}`;
    if (key === this.triedWith) return;
    this.triedWith = key;
    this.path = pathOver(this.path.line, held, this.wanted, this.path.sections);
    this.isWaiting = !this.isSet;
  }
}
