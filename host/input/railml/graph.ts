// Turns the pieces of a file so that all run up the line, as the model needs them.
import type { Account } from './account.js';
import { grouped, least, type End, type Link, type Piece, type Survey } from './survey.js';

/** A piece without a length that cannot be dropped gets this one. */
const STUB_M = 1;
const MOST_LEGS = 16;

export interface Edge {
  piece: Piece;
  /** Its own metres count down the line. */
  isTurned: boolean;
  /** The same for all edges that are connected. */
  network: number;
  lower: Joint;
  upper: Joint;
}

export interface Passage extends Omit<Link, 'ends'> { lower: Edge; upper: Edge }

/** Where edges meet, or where one ends. */
export interface Joint {
  below: Edge[];
  above: Edge[];
  passages: Passage[];
  /** Set when the joints are placed. */
  atM: number;
}

export interface Graph {
  edges: Map<Piece, Edge>;
  /** Each comes after all that lie below it. */
  joints: Joint[];
}

const newJoint = (): Joint => ({ below: [], above: [], passages: [], atM: 0 });

/** Links what lies on either side of each piece that has no length. Gives the links of each piece that is left. */
function contracted({ pieces, links }: Survey): Map<Piece, Set<Link>> {
  const linksOf = new Map(pieces.map((piece) => [piece, new Set<Link>()]));
  const add = (link: Link): void => link.ends.forEach(({ piece }) => linksOf.get(piece)?.add(link));
  links.forEach(add);
  for (const piece of pieces.filter(({ lengthM }) => lengthM === 0)) {
    const own = [...linksOf.get(piece) ?? []];
    const legsAt = (isFar: boolean): { link: Link; end: End }[] => own.flatMap((link) => {
      const [mine, end] = link.ends[0].piece === piece ? link.ends : [link.ends[1], link.ends[0]];
      return mine.isFar === isFar && end.piece !== piece ? [{ link, end }] : [];
    });
    const [near, far] = [legsAt(false), legsAt(true)];
    if (own.length > MOST_LEGS || (near.length * far.length === 0 && own.length > 1)) {
      piece.lengthM = STUB_M;
      continue;
    }
    for (const link of own) for (const end of link.ends) linksOf.get(end.piece)?.delete(link);
    linksOf.delete(piece);
    for (const { link: one, end } of near) {
      for (const { link: other, end: otherEnd } of far) {
        const [kmh, clearanceM] = [least([one.kmh, other.kmh]), one.clearanceM ?? other.clearanceM];
        add({ ends: [end, otherEnd], diverges: one.diverges || other.diverges, kmh, clearanceM });
      }
    }
  }
  return linksOf;
}

/** Says of each piece that can be reached whether it is turned. Straight track is followed first. */
function networkFrom(start: Piece, linksOf: ReadonlyMap<Piece, Set<Link>>): Map<Piece, boolean> {
  const turned = new Map<Piece, boolean>();
  const [straight, diverging]: [Piece, boolean][][] = [[[start, false]], []];
  for (let next; (next = straight?.pop() ?? diverging?.pop());) {
    const [piece, isTurned] = next;
    if (turned.has(piece)) continue;
    turned.set(piece, isTurned);
    for (const { ends: [a, b], diverges } of linksOf.get(piece) ?? []) {
      (diverges ? diverging : straight)?.push([(a.piece === piece ? b : a).piece, isTurned !== (a.isFar === b.isFar)]);
    }
  }
  return turned;
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

/** Up is where the kilometres rise, or else where most of the track runs. */
function isUpsideDown(turned: ReadonlyMap<Piece, boolean>): boolean {
  const upwards = (measure: (piece: Piece) => number): number =>
    sum([...turned].map(([piece, isTurned]) => (isTurned ? -1 : 1) * measure(piece)));
  const risingM = ({ posts, lengthM }: Piece): number => {
    const [first, second] = posts.toSorted((a, b) => a.atM - b.atM);
    return first && second ? lengthM * Math.sign(second.beforeKm - first.afterKm) : 0;
  };
  return (upwards(risingM) || upwards(({ lengthM }) => lengthM)) < 0;
}

/** Edges that are not yet joined. With `via`, only those of the networks that have it. */
function edgesOf(linksOf: ReadonlyMap<Piece, Set<Link>>, via: string | undefined): Map<Piece, Edge> {
  const edges = new Map<Piece, Edge>();
  for (const start of linksOf.keys()) {
    if (edges.has(start) || (via !== undefined && !start.aliases.includes(via))) continue;
    const turned = networkFrom(start, linksOf);
    const [isFlipped, network] = [isUpsideDown(turned), edges.size];
    for (const [piece, isTurned] of turned) {
      const edge = { piece, isTurned: isTurned !== isFlipped, network, lower: newJoint(), upper: newJoint() };
      edge.lower.above.push(edge);
      edge.upper.below.push(edge);
      edges.set(piece, edge);
    }
  }
  return edges;
}

function join(passage: Passage): void {
  const [one, other] = [passage.lower.upper, passage.upper.lower];
  const [kept, merged] = one.passages.length >= other.passages.length ? [one, other] : [other, one];
  kept.passages.push(passage);
  if (kept === merged) return;
  for (const edge of merged.below) kept.below.push(Object.assign(edge, { upper: kept }));
  for (const edge of merged.above) kept.above.push(Object.assign(edge, { lower: kept }));
  for (const own of merged.passages) kept.passages.push(own);
}

/** Gives an edge an upper end of its own. */
function detach(edge: Edge): Joint {
  edge.upper.below = edge.upper.below.filter((other) => other !== edge);
  edge.upper.passages = edge.upper.passages.filter(({ lower }) => lower !== edge);
  return (edge.upper = { ...newJoint(), below: [edge] });
}

function inOrder(edges: readonly Edge[], account: Account): Joint[] {
  const waiting = new Set(edges.flatMap(({ lower, upper }) => [lower, upper]));
  const ordered: Joint[] = [];
  const blocker = ({ below }: Joint): Edge | undefined => below.find(({ lower }) => waiting.has(lower));
  for (const ready = [...waiting].filter((joint) => !blocker(joint)); waiting.size > 0;) {
    const joint = ready.pop();
    if (joint) {
      if (!waiting.delete(joint)) continue;
      ordered.push(joint);
      for (const { upper } of joint.above) if (!blocker(upper)) ready.push(upper);
      continue;
    }
    // All that are left lie on or above a ring. Going down from any of them leads onto it.
    const passed = new Set<Edge>();
    let edge = blocker(waiting.values().next().value as Joint) as Edge;
    for (; !passed.has(edge); edge = blocker(edge.lower) as Edge) passed.add(edge);
    const { upper } = edge;
    account.leaveOut('the connection that closes a ring, at the end of', edge.piece.name);
    waiting.add(detach(edge));
    if (!blocker(upper)) ready.push(upper);
  }
  return ordered;
}

export function graphOf(survey: Survey, via: string | undefined, account: Account): Graph {
  const linksOf = contracted(survey);
  const edges = edgesOf(linksOf, via);
  for (const { name } of [...linksOf.keys()].filter((piece) => !edges.has(piece))) {
    account.leaveOut('tracks that are not connected to that of `via`, with all on them', name);
  }
  for (const { ends, ...leg } of new Set([...edges.keys()].flatMap((piece) => [...linksOf.get(piece) ?? []]))) {
    const sides = grouped(ends, ({ piece, isFar }) => isFar !== edges.get(piece)?.isTurned);
    const [lower, upper] = [true, false]
      .map((isUpperEnd) => sides.get(isUpperEnd)?.map(({ piece }) => edges.get(piece))[0]);
    if (lower && upper) join({ ...leg, lower, upper });
    else account.leaveOut('connections that turn a train round', ends.map(({ piece }) => piece.name).join(' to '));
  }
  return { edges, joints: inOrder([...edges.values()], account) };
}
