// The net elements of railML 3, and places on them. A place may be given in metres, as a fraction or as a kilometre.
import { childAt, childrenAt, descendants, type XmlElement } from '../../files/xml.js';
import { MOVED_ONTO_TRACK, type Account } from './account.js';
import { WAYS, idOf, pieceOf, type Piece, type Spot, type Way } from './survey.js';

const ASSUMED_LENGTH_M = 500;
const SAME_PLACE_M = 1;

/** Where a piece is in one system of kilometres. */
interface Measure { system: string | undefined; fraction: number; metres: number }

/** `ways` are those of the trains that it is for, and `isTurned` says that it runs against the piece. */
export interface Stretch { piece: Piece; fromM: number; toM: number; ways: readonly Way[]; isTurned: boolean }

export const refOf = (element: XmlElement | undefined, ...path: string[]): string | undefined =>
  childAt(element, ...path)?.attributes.ref;

export function nameOf(element: XmlElement | undefined): string | undefined {
  const name = childAt(element, 'name');
  const text = name?.attributes.name ?? name?.text ?? element?.attributes.name;
  return text?.trim() || childAt(element, 'designator')?.attributes.entry;
}

function waysOf(direction: string | undefined, isTurned = false): readonly Way[] {
  if (direction !== 'normal' && direction !== 'reverse') return WAYS;
  return [(direction === 'reverse') === isTurned ? 'along' : 'against'];
}

/** A file may describe its network at several levels. The finest is the one with the points. */
function finest(topology: XmlElement | undefined, all: XmlElement[]): XmlElement[] {
  const plain = all.filter((element) => descendants(element, 'elementPart').length === 0);
  const levels = descendants(topology, 'level').map((level) => {
    const members = new Set(childrenAt(level, 'networkResource').map(({ attributes }) => attributes.ref));
    return { isMicro: /^micro/i.test(level.attributes.descriptionLevel ?? ''), members };
  });
  const micro = levels.filter(({ isMicro }) => isMicro);
  const chosen = plain.filter((element) => micro.some(({ members }) => members.has(idOf(element))));
  return chosen.length > 0 ? chosen : plain;
}

export class Elements {
  readonly pieces = new Map<string | undefined, Piece>();
  private readonly all: Map<string | undefined, XmlElement>;
  private readonly measures = new Map<Piece, Measure[]>();
  private readonly systemsInKm: Set<string | undefined>;

  constructor(root: XmlElement, infrastructure: XmlElement, private readonly account: Account) {
    const topology = childAt(infrastructure, 'topology');
    this.all = new Map(descendants(topology, 'netElement').map((element) => [idOf(element), element]));
    this.systemsInKm = new Set(descendants(root, 'linearPositioningSystem')
      .filter(({ attributes }) => /^k/i.test(attributes.units ?? '')).map(idOf));
    const tracks = new Map(descendants(childAt(infrastructure, 'functionalInfrastructure'), 'track').flatMap((track) =>
      descendants(track, 'associatedNetElement').map(({ attributes }) => [attributes.netElementRef, track])));
    const drawings = new Map(descendants(root, 'linearElementProjection')
      .map((drawing) => [drawing.attributes.refersToElement, childrenAt(drawing, 'coordinate')]));
    for (const element of finest(topology, [...this.all.values()])) {
      this.add(element, tracks.get(idOf(element)), drawings.get(idOf(element)));
    }
  }

  /** Where something stands. Undefined if the file does not say so in terms of the finest level. */
  spotOf(thing: XmlElement | undefined): (Spot & { ways: readonly Way[] }) | undefined {
    for (const location of childrenAt(thing, 'spotLocation')) {
      const { netElementRef: ref, applicationDirection } = location.attributes;
      for (const piece of this.partsOf(ref)) {
        const isDirect = piece.id === ref;
        const atM = (isDirect ? this.metresOn(piece, location, ['pos'], 'intrinsicCoord') : undefined) ??
          this.metresAt(piece, childAt(location, 'linearCoordinate'));
        const isOn = atM !== undefined && atM > -SAME_PLACE_M && atM < piece.lengthM + SAME_PLACE_M;
        if (atM === undefined || !(isOn || isDirect)) continue;
        if (!isOn) this.account.warn(MOVED_ONTO_TRACK, idOf(location), location.line);
        return { piece, atM: Math.min(Math.max(atM, 0), piece.lengthM), ways: waysOf(applicationDirection) };
      }
    }
    return undefined;
  }

  stretchesOf(thing: XmlElement): Stretch[] {
    const locations = [...childrenAt(thing, 'linearLocation'), ...childrenAt(thing, 'areaLocation')];
    return locations.flatMap((location) => childrenAt(location, 'associatedNetElement').flatMap((part) => {
      const { netElementRef: ref, keepsOrientation } = part.attributes;
      const isTurned = keepsOrientation === 'false' || keepsOrientation === '0';
      return this.partsOf(ref).map((piece): Stretch => {
        const endAt = (side: 'Begin' | 'End', oldName: string): number | undefined =>
          this.metresOn(piece, piece.id === ref ? part : undefined, [`pos${side}`, oldName], `intrinsicCoord${side}`) ??
          this.metresAt(piece, childAt(part, `linearCoordinate${side}`));
        const ends = [endAt('Begin', 'fromPos') ?? 0, endAt('End', 'toPos') ?? piece.lengthM];
        return {
          piece, fromM: Math.max(0, Math.min(...ends)), toM: Math.min(piece.lengthM, Math.max(...ends)), isTurned,
          ways: waysOf(location.attributes.applicationDirection, isTurned),
        };
      });
    })).filter(({ fromM, toM }) => toM > fromM);
  }

  /** The pieces that an element is or consists of. */
  partsOf(ref: string | undefined): Piece[] {
    const own = this.pieces.get(ref);
    if (own) return [own];
    const reached = new Set([ref]);
    for (const id of reached) {
      for (const part of descendants(this.all.get(id), 'elementPart')) reached.add(part.attributes.ref);
    }
    return [...reached].flatMap((id) => this.pieces.get(id) ?? []);
  }

  private add(element: XmlElement, track: XmlElement | undefined, drawing: XmlElement[] = []): void {
    const { account } = this;
    const points = descendants(element, 'intrinsicCoordinate')
      .map((point) => ({ point, fraction: account.number(point, 'intrinsicCoord') ?? 0 }))
      .sort((a, b) => a.fraction - b.fraction);
    const measures = points.flatMap(({ point, fraction }) => childrenAt(point, 'linearCoordinate').map((coordinate) =>
      ({ system: coordinate.attributes.positioningSystemRef, fraction, metres: this.measureM(coordinate) ?? 0 })));
    const own = measures.filter(({ system }) => system === measures[0]?.system);
    const isWholeTrack = descendants(track, 'associatedNetElement').length === 1;
    const given = [
      account.number(element, 'length'),
      isWholeTrack ? account.number(childAt(track, 'length'), 'value') : undefined,
      Math.abs((own.at(-1)?.metres ?? 0) - (own[0]?.metres ?? 0)),
    ].find((lengthM) => lengthM !== undefined && lengthM > 0);
    const corners = points.flatMap(({ point }) => childAt(point, 'geometricCoordinate') ?? []);
    const piece = pieceOf(element, nameOf(track) ?? nameOf(element), given ?? this.guessM(element, [corners, drawing]));
    piece.isMain = (track?.attributes.type ?? 'mainTrack') === 'mainTrack';
    if (track) piece.aliases.push(idOf(track));
    piece.posts = own.map(({ fraction, metres }) =>
      ({ atM: fraction * piece.lengthM, beforeKm: metres / 1000, afterKm: metres / 1000 }));
    this.pieces.set(piece.id, piece);
    this.measures.set(piece, measures);
  }

  private guessM(element: XmlElement, drawings: XmlElement[][]): number {
    const { account } = this;
    if (account.number(element, 'length') === 0) return 0;
    const drawnM = drawings.map((corners) => corners.slice(1).reduce((sum, corner, index) => sum + Math.hypot(
      ...['x', 'y'].map((axis) => (account.number(corner, axis) ?? 0) - (account.number(corners[index], axis) ?? 0)),
    ), 0)).find((lengthM) => lengthM >= 1);
    if (drawnM) account.assume('elements without a length are as long as they are drawn, in metres', idOf(element));
    else account.warn(`elements without a length were given ${ASSUMED_LENGTH_M} m`, idOf(element), element.line);
    return drawnM ?? ASSUMED_LENGTH_M;
  }

  private measureM(coordinate: XmlElement | undefined): number | undefined {
    const measure = this.account.number(coordinate, 'measure');
    return measure && measure * (this.systemsInKm.has(coordinate?.attributes.positioningSystemRef) ? 1000 : 1);
  }

  private metresOn(
    piece: Piece, element: XmlElement | undefined, inMetres: string[], asFraction: string,
  ): number | undefined {
    const fraction = this.account.number(element, asFraction);
    return this.account.number(element, ...inMetres) ?? (fraction && fraction * piece.lengthM);
  }

  private metresAt(piece: Piece, coordinate: XmlElement | undefined): number | undefined {
    const metres = this.measureM(coordinate);
    const known = this.measures.get(piece)
      ?.filter(({ system }) => system === coordinate?.attributes.positioningSystemRef);
    const spans = (known ?? []).slice(1).map((to, index) => ({ from: known?.[index] as Measure, to }))
      .filter(({ from, to }) => from.metres !== to.metres && from.fraction !== to.fraction);
    if (metres === undefined || spans.length === 0) return undefined;
    const offM = ({ from, to }: (typeof spans)[number]): number =>
      Math.abs(metres - from.metres) + Math.abs(metres - to.metres) - Math.abs(to.metres - from.metres);
    const { from, to } = spans.reduce((nearest, span) => (offM(span) < offM(nearest) ? span : nearest));
    const share = (metres - from.metres) / (to.metres - from.metres);
    return piece.lengthM * (from.fraction + share * (to.fraction - from.fraction));
  }
}
