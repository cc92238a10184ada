// Where the balise groups of an ETCS line lie, and which level and RBC each place belongs to.
import { InputError } from '../../../base/errors.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import { signOf } from '../../../railway/fields.js';
import { pathOf } from '../../../railway/flat-line.js';
import type { Line, Signal } from '../../../railway/line.js';
import { firstIndex, type Route, type Span } from '../../../railway/route.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { layOverNetwork, sitesOn } from '../../../simulator/trackside/network-sites.js';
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
  /** The level changes that it marks, by their places in the line's list. */
  borders: number[];
  /** If set, it sends nothing else. */
  packets?: Packet[];
}

export interface Border { atM: number; level: number; group: Group | undefined }

const groupAt = (site: Site): Group => ({ ...site, id: 0, signals: [], texts: [], borders: [] });

/** Signals whose groups would touch share one halfway between them. */
function signalGroups(signals: readonly Signal[]): Group[] {
  const wanted = signals.map((signal) => ({
    signal, atM: siteEndingAt(signal.at_m - signOf(signal.direction), signOf(signal.direction), BALISES).atM,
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
  const newer = (['unprotected_crossings', 'braking_distances'] as const).find((key) => etcs[key]?.length);
  if (major === 1 && newer) throw new InputError(`etcs.${newer} needs system version 2, and so baseline 3`);
}

/** The groups that a path needs, beside those that lie on it already. */
function placeGroups(line: Line, sites: Sites<Group>, startSite: Site | undefined): void {
  const claim = (atM: number): Group => sites.claim(groupAt({ atM, count: BALISES }));
  const served = new Set(sites.all.flatMap(({ signals }) => signals));
  for (const group of signalGroups(line.signals.filter((signal) => !served.has(signal)))) {
    const serving = sites.claim(group);
    if (serving !== group) serving.signals.push(...group.signals);
  }
  line.etcs.level_changes.forEach(({ at_m }, index) => claim(Math.round(at_m - GROUP_M / 2)).borders.push(index));
  for (const { at_m: atM, packets } of line.etcs.balises) {
    const group = { ...groupAt({ atM: Math.round(atM), count: BALISES }), packets: packets as Packet[] };
    if (sites.claim(group).packets !== group.packets) {
      throw new InputError(`the balise group at ${atM} m lies too close to another one`);
    }
  }
  for (const text of line.etcs.texts) {
    const { texts } = claim(Math.round(text.at_m));
    if (!texts.includes(text)) texts.push(text);
  }
  if (startSite) claim(startSite.atM);
  for (const signal of line.signals) {
    const sign = signOf(signal.direction);
    for (const beforeM of APPROACHES_M) claim(siteEndingAt(signal.at_m - sign * beforeM, sign, BALISES).atM);
  }
  sites.fill(pathOf(line), line.linking.spacing_m, (atM) => groupAt({ atM, count: BALISES }));
}

export class Plan {
  /** M_VERSION */
  readonly version: number;
  /** The path as a line of one track, and its groups by position. Both change with the points. */
  line!: Line;
  groups!: readonly Group[];
  /** By the line's level changes. None for one that lies beyond the end of the path. */
  private borderGroups!: (Group | undefined)[];
  private readonly allGroups: readonly Group[];
  private readonly bySignal = new Map<Signal, Group>();
  private readonly byId = new Map<number, Group>();

  constructor(readonly world: World) {
    const { line, train, scenario: { vehicle } } = world;
    const major = line.etcs.system_version ?? (isBaseline2(vehicle) ? 1 : 2);
    this.version = major << 4;
    // The first group lies just ahead of the train, as one at a platform would.
    const antennaM = train.facing === 1 ? train.antennaAM : train.antennaBM;
    const startSite = siteEndingAt(antennaM + train.facing * (GROUP_M + 3), train.facing, BALISES);
    this.allGroups = layOverNetwork<Group>(world.path, (flat, sites) => {
      refuseUnsuitable(flat, major);
      placeGroups(flat, sites, flat === line ? startSite : undefined);
    });
    if (this.allGroups.length > GROUP_NUMBERS) {
      throw new InputError(`the line needs more than ${GROUP_NUMBERS} balise groups`);
    }
    this.allGroups.forEach((group, index) => {
      group.id = (line.country << 14) | (index + 1);
      this.byId.set(group.id, group);
      for (const signal of group.signals) this.bySignal.set(signal, group);
    });
    this.followPath();
  }

  followPath(): void {
    const { line, path } = this.world;
    this.line = line;
    this.groups = sitesOn(path, this.allGroups);
    this.borderGroups = line.etcs.level_changes.map((_, index) =>
      this.groups.find(({ borders }) => borders.includes(index)));
  }

  /** NID_LOOP */
  loopNumber(signal: Signal): number {
    return this.world.path.line.signals.indexOf(signal) + 1;
  }

  withId(id: number): Group | undefined {
    return this.byId.get(id);
  }

  groupOf(signal: Signal): Group {
    return this.bySignal.get(signal) as Group;
  }

  /** In the order in which a train meets them. */
  groupsAfter(group: Group, route: Route, most: number): Group[] {
    const index = firstIndex(this.groups, ({ atM }) => (route.sign === 1 ? atM > group.atM : atM >= group.atM));
    if (route.sign === 1) return this.groups.slice(index, index + most);
    return this.groups.slice(Math.max(0, index - most), index).reverse();
  }

  /** The level borders of a route, each with the level beyond it. */
  borders(route: Route): Border[] {
    const { level: firstLevel, level_changes: changes } = this.line.etcs;
    const borders = changes.map(({ at_m: atM, level }, index) => {
      const group = this.borderGroups[index];
      const below = changes[index - 1]?.level ?? firstLevel;
      return { atM: route.sign * (group?.atM ?? Math.round(atM)), level: route.sign === 1 ? level : below, group };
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
