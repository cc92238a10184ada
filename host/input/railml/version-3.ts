// Reads railML 3.1 and 3.2, also under the names that elements had in the previews of 3.1.
import { childAt, childrenAt, descendants, type XmlElement } from '../../files/xml.js';
import type { Account } from './account.js';
import { Elements, nameOf, refOf } from './elements-3.js';
import {
  addLimit, emptySurvey, grouped, idOf, itemAt, kindOfSignal, least, type End, type Item, type Link, type Survey,
} from './survey.js';

const BRANCH_SPEEDS = ['branchingSpeed', 'joiningSpeed', 'speedBranching', 'speedJoining'];
const FOR_TRAINS = ['isTrainMovementSignal', 'isEtcsSignal'];
const MAIN_ROLES = /^(main|combined|entry|exit|home|block\w*|intermediate\w*|junction|group)$/;
const READ_ELSEWHERE = ['track', 'line', 'switch', 'crossing', 'platformEdge'];

/** `signalIS` is `signal`. */
const kindOf = ({ name }: XmlElement): string => name.replace(/IS$/, '');

class Reader {
  readonly survey: Survey;
  private readonly elements: Elements;
  private readonly things: XmlElement[];
  private readonly byId = new Map<string | undefined, XmlElement>();
  /** The interlocking's view of each signal. */
  private readonly controlled: Map<string | undefined, XmlElement>;

  constructor(
    private readonly root: XmlElement, private readonly infrastructure: XmlElement, private readonly account: Account,
  ) {
    this.elements = new Elements(root, infrastructure, account);
    this.things = ['functionalInfrastructure', 'geometry'].flatMap((name) => childrenAt(infrastructure, name))
      .flatMap(({ children }) => children).flatMap(({ children }) => children);
    const interlocked = descendants(childAt(root, 'interlocking'), 'signalIL', 'ownsSignal');
    this.controlled = new Map(interlocked.map((signal) => [refOf(signal, 'refersTo'), signal]));
    const index = (element: XmlElement): void => {
      if (element.attributes.id !== undefined) this.byId.set(element.attributes.id, element);
      element.children.forEach(index);
    };
    index(root);
    const [line, otherLine] = this.ofKind('line');
    this.survey = emptySurvey((otherLine ? undefined : nameOf(line)) ?? childAt(root, 'metadata', 'title')?.text);
    this.survey.pieces = [...this.elements.pieces.values()];
  }

  readLinks(): void {
    const legs = new Map(this.ofKind('switch').flatMap((points) => this.legsOf(points)));
    for (const relation of descendants(childAt(this.infrastructure, 'topology'), 'netRelation')) {
      const { navigability = 'Both' } = relation.attributes;
      const ends = ['A', 'B'].flatMap((side): End[] => {
        const piece = this.elements.pieces.get(refOf(relation, `element${side}`));
        return piece ? [{ piece, isFar: this.account.number(relation, `positionOn${side}`) === 1 }] : [];
      });
      if (ends.length < 2 || /^none$/i.test(navigability)) continue;
      if (!/^both$/i.test(navigability)) this.account.assume('one-way relations can be run both ways', idOf(relation));
      this.survey.links.push({ ends: ends as [End, End], diverges: false, ...legs.get(idOf(relation)) });
    }
    for (const line of this.ofKind('line')) {
      const pieces = descendants(line, 'associatedNetElement')
        .flatMap(({ attributes }) => this.elements.partsOf(attributes.netElementRef));
      for (const { aliases } of pieces) aliases.push(idOf(line), nameOf(line) ?? idOf(line));
    }
  }

  readThings(): void {
    const { survey, account } = this;
    const lists = new Map<string, Item[]>([
      ['bufferStop', survey.bufferStops], ['balise', survey.balises], ['baliseGroup', survey.balises],
      ['levelCrossing', survey.levelCrossings],
    ]);
    for (const thing of this.things) {
      const kind = kindOf(thing);
      const spot = lists.has(kind) ? this.elements.spotOf(thing) : undefined;
      if (spot) lists.get(kind)?.push(itemAt(spot, thing, nameOf(thing)));
      else if (kind === 'bufferStop') this.lose(thing);
      else if (kind === 'signal') this.readSignal(thing);
      else if (kind === 'speedSection' || kind === 'gradientCurve') this.readSection(thing);
      else if (![...READ_ELSEWHERE, 'platform', 'operationalPoint'].includes(kind)) account.passOver(kind);
    }
  }

  readPlatforms(): void {
    const owned = (owner: XmlElement): XmlElement[] => descendants(owner, 'ownsPlatform', 'ownsPlatformEdge')
      .flatMap(({ attributes }) => this.byId.get(attributes.ref) ?? []);
    const stations = new Map<XmlElement, string>();
    for (const point of this.ofKind('operationalPoint')) {
      const [station, spot] = [nameOf(point) ?? idOf(point), this.elements.spotOf(point)];
      for (const platform of owned(point).flatMap((one) => [one, ...owned(one)])) stations.set(platform, station);
      if (spot) this.survey.platforms.push({ station, from: spot, to: spot, line: point.line });
    }
    for (const platform of [...this.ofKind('platform'), ...this.ofKind('platformEdge')]) {
      const station = stations.get(platform) ?? nameOf(platform) ?? idOf(platform);
      for (const { piece, fromM, toM } of this.elements.stretchesOf(platform)) {
        this.survey.platforms.push({
          station, from: { piece, atM: fromM }, to: { piece, atM: toM }, line: platform.line,
        });
      }
    }
  }

  readRoutes(): void {
    const { account, byId } = this;
    const interlocking = childAt(this.root, 'interlocking');
    const aspects = grouped(descendants(interlocking, 'aspectRelation'), (aspect) => refOf(aspect, 'appliesToRoute'));
    const signalOf = (end: XmlElement | undefined): string | undefined =>
      refOf(byId.get(refOf(end, 'refersTo')), 'refersTo') ?? refOf(end, 'refersTo');
    this.survey.routes = descendants(interlocking, 'route', 'knowsRoute').map((route) => {
      const exit = childAt(route, 'routeExit');
      const referred = (name: string): XmlElement[] =>
        childrenAt(exit, name).flatMap(({ attributes }) => byId.get(attributes.ref) ?? []);
      const distancesM = referred('hasDangerPoint').flatMap((point) => account.number(point, 'distance') ?? []);
      const overlapEnds = referred('hasOverlap').flatMap((overlap) =>
        account.number(overlap, 'length') ?? this.elements.spotOf(byId.get(refOf(overlap, 'isLimitedBy'))) ?? []);
      return {
        name: nameOf(route) ?? idOf(route), entry: signalOf(childAt(route, 'routeEntry')), exit: signalOf(exit),
        kmh: least(aspects.get(idOf(route))?.map((aspect) => account.speed(aspect, 'passingSpeed', 'Vpassing')) ?? []),
        dangerPoints: distancesM.length > 0 ? distancesM : overlapEnds,
      };
    });
  }

  private ofKind(kind: string): XmlElement[] {
    return this.things.filter((thing) => kindOf(thing) === kind);
  }

  private legsOf(points: XmlElement): [string | undefined, Partial<Link>][] {
    const { continueCourse, branchCourse } = points.attributes;
    const turning = branchCourse ?? (continueCourse && (continueCourse === 'left' ? 'right' : 'left'));
    return points.children.filter(({ name }) => name.endsWith('Branch')).map((leg) => {
      const isSided = turning !== undefined && /^(left|right)/.test(leg.name);
      const isCurved = leg.name === 'turningBranch' || Boolean(this.account.number(leg, 'radius'));
      const kmh = least(BRANCH_SPEEDS.map((name) => this.account.speed(leg, name)));
      return [leg.attributes.netRelationRef, { diverges: isSided ? leg.name.startsWith(turning) : isCurved, kmh }];
    });
  }

  private lose(thing: XmlElement): void {
    this.account.warn('these have no place on a track of the file, and are left out', idOf(thing), thing.line);
  }

  private readSignal(signal: XmlElement): void {
    const { account } = this;
    const name = nameOf(signal);
    const interlocked = this.controlled.get(idOf(signal))?.attributes;
    const natures = signal.children.filter((child) => /^is[A-Z]/.test(child.name) && child.name !== 'isValid');
    const movement = natures.find((nature) => FOR_TRAINS.includes(nature.name));
    const role = interlocked?.function ?? interlocked?.signalFunction ??
      childAt(signal, 'isTrainMovementSignal')?.attributes.type ?? signal.attributes.type ??
      (movement ? 'main' : natures[0]?.name.replace(/^is|Signal$/g, '').toLowerCase());
    if (role !== undefined && role !== 'distant' && !MAIN_ROLES.test(role)) {
      return account.passOver(`signal (${role.slice(0, 30)})`);
    }
    const spot = this.elements.spotOf(signal);
    if (!spot) return this.lose(signal);
    if (role === undefined) account.assume('signals without a type are main signals', name ?? idOf(signal));
    if (spot.ways.length > 1) account.assume('signals without a direction hold for both', name ?? idOf(signal));
    for (const way of spot.ways) {
      this.survey.signals.push({
        ...itemAt(spot, signal, name), way, isDistant: role === 'distant', kind: kindOfSignal(role),
      });
    }
  }

  private readSection(section: XmlElement): void {
    const stretches = this.elements.stretchesOf(section);
    const kmh = this.account.speed(section, 'maxSpeed', 'vMax');
    const permille = this.account.number(section, 'gradient');
    if (stretches.length === 0) return this.lose(section);
    if (kmh === undefined && permille === undefined) return this.account.passOver(`${section.name} without a value`);
    for (const { piece, fromM, toM, ways, isTurned } of stretches) {
      if (kmh !== undefined) addLimit(piece, fromM, toM, kmh, ways);
      const sign = (ways.length === 1 ? ways[0] === 'against' : isTurned) ? -1 : 1;
      if (permille !== undefined) piece.slopes.push({ fromM, toM, permille: sign * permille, holdsOn: false });
    }
  }
}

export function readVersion3(root: XmlElement, infrastructure: XmlElement, account: Account): Survey {
  const reader = new Reader(root, infrastructure, account);
  reader.readLinks();
  reader.readThings();
  reader.readPlatforms();
  reader.readRoutes();
  return reader.survey;
}
