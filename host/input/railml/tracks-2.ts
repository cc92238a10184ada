// The topology of railML 2. Its tracks run through their switches, so each is cut into pieces there.
import { childAt, childrenAt, type XmlElement } from '../../files/xml.js';
import { firstIndex } from '../../railway/route.js';
import { MOVED_ONTO_TRACK, type Account } from './account.js';
import { grouped, idOf, least, pieceOf, type End, type Link, type Piece, type Spot, type Survey } from './survey.js';

const SAME_PLACE_M = 1;

export interface CutTrack {
  element: XmlElement;
  /** One more than the track has switches and crossings. Each begins at its `pos`, and may have no length. */
  parts: { piece: Piece; pos: number }[];
  /** Those that have a length, or else the first. */
  solid: CutTrack['parts'];
  fromPos: number;
  toPos: number;
}

/** What a `connection` leads into. At a switch, the link to it is one of the legs. */
interface Port { connection: XmlElement; end: End; leg?: Omit<Link, 'ends'> }

/** At a switch, `side` says on which of the two pieces. */
export function spotOn({ solid }: CutTrack, pos: number, side: 'before' | 'after' = 'after'): Spot {
  const index = firstIndex(solid, (part) => (side === 'after' ? part.pos > pos : part.pos >= pos));
  const { piece, pos: startPos } = solid[Math.max(0, index - 1)] as CutTrack['parts'][number];
  return { piece, atM: Math.min(Math.max(pos - startPos, 0), piece.lengthM) };
}

export function posOf(element: XmlElement, track: Pick<CutTrack, 'fromPos' | 'toPos'>, account: Account): number {
  const pos = account.number(element, 'pos') ?? account.refuse(element.line, `${element.name}: pos is missing`);
  if (pos < track.fromPos - SAME_PLACE_M || pos > track.toPos + SAME_PLACE_M) {
    account.warn(MOVED_ONTO_TRACK, idOf(element), element.line);
  }
  return Math.min(Math.max(pos, track.fromPos), track.toPos);
}

export const endsOf = (track: XmlElement): (XmlElement | undefined)[] =>
  ['trackBegin', 'trackEnd'].map((name) => childAt(track, 'trackTopology', name));

function cut(element: XmlElement, account: Account): { track: CutTrack; junctions: XmlElement[] } {
  const [fromPos = 0, toPos] = endsOf(element).map((end) => account.number(end, 'pos'));
  if (toPos === undefined || toPos < fromPos) {
    account.refuse(element.line, `track "${idOf(element)}" needs a trackEnd with a pos beyond that of its trackBegin`);
  }
  const junctions = childrenAt(element, 'trackTopology', 'connections').flatMap(({ children }) => children)
    .filter(({ name }) => name === 'switch' || name === 'crossing')
    .map((junction) => ({ junction, pos: posOf(junction, { fromPos, toPos }, account) })).sort((a, b) => a.pos - b.pos);
  const { name, code, type = 'mainTrack' } = element.attributes;
  const parts = [fromPos, ...junctions.map(({ pos }) => pos)].map((pos, index) => ({
    pos,
    piece: { ...pieceOf(element, name ?? code, (junctions[index]?.pos ?? toPos) - pos), isMain: type === 'mainTrack' },
  }));
  const solid = parts.filter(({ piece }) => piece.lengthM > 0);
  const track = { element, parts, solid: solid.length > 0 ? solid : parts.slice(0, 1), fromPos, toPos };
  return { track, junctions: junctions.map(({ junction }) => junction) };
}

class Topology {
  private readonly ports: Port[] = [];
  private readonly macroscopic: { ocp: string; end: End }[] = [];

  constructor(private readonly survey: Survey, private readonly account: Account) {}

  addEnds({ element, parts }: CutTrack): void {
    endsOf(element).forEach((node, index) => {
      const end = { piece: parts.at(-index)?.piece as Piece, isFar: index === 1 };
      for (const connection of childrenAt(node, 'connection')) this.ports.push({ connection, end });
      const ocp = childAt(node, 'macroscopicNode')?.attributes.ocpRef;
      if (ocp !== undefined) this.macroscopic.push({ ocp, end });
    });
  }

  /** `beginnings` are the ids of the connections at which tracks begin. */
  addJunction(junction: XmlElement, before: Piece, after: Piece, beginnings: ReadonlySet<string | undefined>): void {
    const { survey, account } = this;
    const { type = '', trackContinueCourse = 'straight' } = junction.attributes;
    const connections = childrenAt(junction, 'connection');
    const isCrossing = junction.name === 'crossing';
    const isDiamond = isCrossing && !/switch|slip/i.test(type);
    const turnsOff = !isCrossing && trackContinueCourse !== 'straight' &&
      connections.some(({ attributes }) => attributes.course === 'straight');
    survey.links.push({ ends: [{ piece: before, isFar: true }, { piece: after, isFar: false }], diverges: turnsOff });
    // The other track crosses on a piece of its own, which has no length.
    const across = isDiamond ? pieceOf(junction, undefined, 0) : undefined;
    if (across) survey.pieces.push(across);
    for (const connection of connections) {
      const { orientation, ref } = connection.attributes;
      const isOutgoing = orientation === 'outgoing' || (orientation !== 'incoming' && beginnings.has(ref));
      const end = { piece: across ?? (isOutgoing ? before : after), isFar: isOutgoing };
      const clearanceM = account.number(junction, 'clearance');
      const leg = { diverges: !across && !turnsOff, kmh: account.speed(connection, 'maxSpeed'), clearanceM };
      this.ports.push({ connection, end, leg });
    }
  }

  /** A connection names its partner, but not every tool writes both halves. */
  link(): void {
    const byId = new Map(this.ports.map((port) => [port.connection.attributes.id, port]));
    const linked = new Map<Port, Port>();
    for (const port of this.ports) {
      const { ref = '' } = port.connection.attributes;
      const other = byId.get(ref);
      if (!other) this.account.leaveOut('connections to tracks that are not in the file', idOf(port.connection));
      if (!other || other === port || linked.get(other) === port) continue;
      linked.set(port, other);
      const legs = [port.leg, other.leg];
      this.survey.links.push({
        ends: [port.end, other.end],
        diverges: legs.some((leg) => leg?.diverges),
        kmh: least(legs.map((leg) => leg?.kmh)),
        clearanceM: port.leg?.clearanceM ?? other.leg?.clearanceM,
      });
    }
    const nodes = grouped(this.macroscopic, ({ ocp }) => ocp);
    for (const [ocp, own] of nodes) this.linkAt(ocp, own.map(({ end }) => end));
  }

  /** The file does not say how tracks meet at a macroscopic node. They are joined in pairs, in the file's order. */
  private linkAt(ocp: string, ends: End[]): void {
    const [arriving, leaving] = ends.length === 2
      ? [ends.slice(0, 1), ends.slice(1)]
      : [ends.filter(({ isFar }) => isFar), ends.filter(({ isFar }) => !isFar)];
    if (arriving.length === 0 || leaving.length === 0) return;
    this.account.assume('tracks that end at the same operating point are joined there', ocp);
    for (let index = 0; index < Math.max(arriving.length, leaving.length); index++) {
      const pair = [arriving, leaving].map((side) => side[index] ?? side.at(-1)) as [End, End];
      this.survey.links.push({ ends: pair, diverges: index >= Math.min(arriving.length, leaving.length) });
    }
  }
}

export function readTracks(elements: readonly XmlElement[], survey: Survey, account: Account): CutTrack[] {
  const topology = new Topology(survey, account);
  const beginnings = new Set(elements.map((track) => childAt(endsOf(track)[0], 'connection')?.attributes.id));
  const tracks = elements.map((element) => {
    const { track, junctions } = cut(element, account);
    const pieces = track.parts.map(({ piece }) => piece);
    for (const piece of pieces) survey.pieces.push(piece);
    topology.addEnds(track);
    junctions.forEach((junction, index) =>
      topology.addJunction(junction, pieces[index] as Piece, pieces[index + 1] as Piece, beginnings));
    return track;
  });
  topology.link();
  return tracks;
}
