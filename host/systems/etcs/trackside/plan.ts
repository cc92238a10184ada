// Where the balise groups of an ETCS line lie, and which level and RBC each place belongs to.
import { InputError } from '../../../base/errors.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import type { Line, Signal } from '../../../railway/line.js';
import { firstIndex, type Route, type Span } from '../../../railway/route.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { Sites, lastBaliseM, siteEndingAt, type Site } from '../../../simulator/trackside/sites.js';
import type { World } from '../../../simulator/world.js';
import { isBaseline2 } from '../model/configuration.js';

const BALISES = 3;
const GROUP_M = (BALISES - 1) * BALISE_SPACING_M;
/** Groups this far before a signal keep the position exact enough for a useful release speed. */
const APPROACHES_M = [70, 250];
const STEEPEST_PERMILLE = 254;
const GROUP_NUMBERS = 16_382;

export interface Group extends Site {
  id: number;
  /** The signals that it stands at, for either direction. */
  signals: Signal[];
  texts: Line['etcs']['texts'];
  /** If set, it sends nothing else. */
  packets?: Packet[];
}

export interface Border { atM: number; level: number; group: Group }

const groupAt = (site: Site): Group => ({ ...site, id: 0, signals: [], texts: [] });
const signOf = ({ direction }: { direction: string }): number => (direction === 'up' ? 1 : -1);

/** Signals whose groups would touch share one halfway between them. */
function signalGroups(line: Line): Group[] {
  const wanted = line.signals.map((signal) => ({
    signal, atM: siteEndingAt(signal.at_m - signOf(signal), signOf(signal), BALISES).atM,
  })).sort((a, b) => a.atM - b.atM);
  const groups: (Group & { firstM: number })[] = [];
  for (const { signal, atM } of wanted) {
    const before = groups.at(-1);
    if (before && atM < lastBaliseM(before) + BALISE_SPACING_M) {
      before.atM = Math.round((before.firstM + atM) / 2);
      before.signals.push(signal);
    } else {
      groups.push({ ...groupAt({ atM, count: BALISES }), signals: [signal], firstM: atM });
    }
  }
  return groups;
}

function refuseUnsuitable({ gradients, etcs }: Line, major: number): void {
  const steep = gradients.find(({ permille }) => Math.abs(permille) > STEEPEST_PERMILLE);
  if (steep) {
    throw new InputError(`ETCS cannot describe the ${steep.permille} ‰ from ${steep.from_m} m; its limit is 254 ‰`);
  }
  if (major === 1 && etcs.mode_areas.some(({ mode }) => mode === 'LS')) {
    throw new InputError('an LS area needs system version 2, which a vehicle of baseline 2 lacks');
  }
}

export class Plan {
  readonly line: Line;
  /** M_VERSION */
  readonly version: number;
  /** By position. */
  readonly groups: readonly Group[];
  private readonly sites = new Sites<Group>();
  private readonly borderGroups: Group[];
  private readonly bySignal = new Map<Signal, Group>();
  private readonly byId = new Map<number, Group>();

  constructor(readonly world: World) {
    const { line, vehicle } = world.scenario;
    const major = line.etcs.system_version ?? (isBaseline2(vehicle) ? 1 : 2);
    refuseUnsuitable(line, major);
    this.line = line;
    this.version = major << 4;
    for (const group of signalGroups(line)) this.sites.claim(group);
    this.borderGroups = line.etcs.level_changes.map(({ at_m }) => this.claim(Math.round(at_m - GROUP_M / 2)));
    this.placeOthers();
    this.groups = this.sites.all;
    if (this.groups.length > GROUP_NUMBERS) {
      throw new InputError(`the line needs more than ${GROUP_NUMBERS} balise groups`);
    }
    this.groups.forEach((group, index) => {
      group.id = (line.country << 14) | (index + 1);
      this.byId.set(group.id, group);
      for (const signal of group.signals) this.bySignal.set(signal, group);
    });
  }

  private claim(atM: number): Group {
    return this.sites.claim(groupAt({ atM, count: BALISES }));
  }

  private placeOthers(): void {
    const { line, world: { train } } = this;
    for (const { at_m: atM, packets } of line.etcs.balises) {
      const group = { ...groupAt({ atM: Math.round(atM), count: BALISES }), packets: packets as Packet[] };
      if (this.sites.claim(group) !== group) {
        throw new InputError(`the balise group at ${atM} m lies too close to another one`);
      }
    }
    for (const text of line.etcs.texts) this.claim(Math.round(text.at_m)).texts.push(text);
    // The first group lies just ahead of the train, as one at a platform would.
    const antennaM = train.facing === 1 ? train.antennaAM : train.antennaBM;
    this.claim(siteEndingAt(antennaM + train.facing * (GROUP_M + 3), train.facing, BALISES).atM);
    for (const signal of line.signals) {
      const sign = signOf(signal);
      for (const beforeM of APPROACHES_M) this.claim(siteEndingAt(signal.at_m - sign * beforeM, sign, BALISES).atM);
    }
    const make = (atM: number): Group => groupAt({ atM, count: BALISES });
    this.sites.fill({ fromM: 0, toM: line.length_m }, line.linking.spacing_m, make);
  }

  withId(id: number): Group | undefined {
    return this.byId.get(id);
  }

  groupOf(signal: Signal): Group {
    return this.bySignal.get(signal) as Group;
  }

  /** In the order in which a train meets them. */
  groupsAfter(group: Group, route: Route, most: number): Group[] {
    const index = (group.id & 0x3fff) - 1;
    if (route.sign === 1) return this.groups.slice(index + 1, index + 1 + most);
    return this.groups.slice(Math.max(0, index - most), index).reverse();
  }

  /** The level borders of a route, each with the level beyond it. */
  borders(route: Route): Border[] {
    const { level: firstLevel, level_changes: changes } = this.line.etcs;
    const borders = changes.map(({ level }, index) => {
      const group = this.borderGroups[index] as Group;
      const below = changes[index - 1]?.level ?? firstLevel;
      return { atM: route.sign * group.atM, level: route.sign === 1 ? level : below, group };
    });
    return route.sign === 1 ? borders : borders.reverse();
  }

  /** At a distance along a route. A border's own group already has the level beyond it. */
  levelAt(route: Route, alongM: number): number {
    const { level, level_changes: changes } = this.line.etcs;
    const firstLevel = route.sign === 1 ? level : (changes.at(-1)?.level ?? level);
    return this.borders(route).findLast(({ atM }) => atM <= alongM)?.level ?? firstLevel;
  }

  nextBorder(route: Route, alongM: number): Border | undefined {
    return this.borders(route).find(({ atM }) => atM > alongM);
  }

  unfittedSpans(route: Route): Span[] {
    const starts = [{ atM: -Infinity, level: this.levelAt(route, -Infinity) }, ...this.borders(route)];
    return starts.flatMap(({ atM, level }, index) =>
      level === 0 ? [{ fromM: atM, toM: starts[index + 1]?.atM ?? Infinity }] : []);
  }

  /** NID_RBC */
  rbcAt(route: Route, alongM: number): number {
    return 1 + firstIndex(this.line.etcs.handovers, ({ at_m: atM }) => atM > route.sign * alongM);
  }

  /** Where a route leaves an RBC's area; Infinity if it does not. */
  rbcEndM(route: Route, rbc: number): number {
    const handover = this.line.etcs.handovers[route.sign === 1 ? rbc - 1 : rbc - 2];
    return handover ? route.sign * handover.at_m : Infinity;
  }
}
