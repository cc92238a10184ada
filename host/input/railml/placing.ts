// Puts every track on the line's one scale. The main track keeps its lengths. Tracks beside it are a little longer or
// shorter in reality, and the difference must go somewhere: into the longest stretches that have nothing on them.
import { roundTo } from '../../base/units.js';
import type { Account } from './account.js';
import type { Chain } from './chains.js';
import type { Edge, Graph, Joint } from './graph.js';
import { grouped, type Spot } from './survey.js';

const LEAST_EDGE_M = 0.1;
const MOST_ROUNDS = 1000;
const NOTICEABLE_M = 1;

const edgesAt = ({ below, above }: Joint): Edge[] => [...below, ...above];

const lengthOf = (edges: readonly Edge[]): number => edges.reduce((sum, { piece }) => sum + piece.lengthM, 0);

/** The railway's kilometre at the start of a chain, in metres. */
function originM(chain: Chain): number {
  const index = chain.findIndex(({ piece }) => piece.posts.length > 0);
  const [edge, post] = [chain[index], chain[index]?.piece.posts[0]];
  if (!edge || !post) return NaN;
  const upwardsM = edge.isTurned ? edge.piece.lengthM - post.atM : post.atM;
  return 1000 * (edge.isTurned ? post.afterKm : post.beforeKm) - upwardsM - lengthOf(chain.slice(0, index));
}

/** Gives each spine its true lengths. */
function placeSpines(spines: readonly Chain[], account: Account): void {
  const [main = []] = spines;
  const [mainOriginM, mainLengthM] = [originM(main), lengthOf(main)];
  for (const spine of spines) {
    const shiftM = originM(spine) - mainOriginM;
    const isBeside = shiftM > -lengthOf(spine) && shiftM < mainLengthM;
    let atM = isBeside ? shiftM : 0;
    for (const { lower, upper, piece } of spine) [lower.atM, upper.atM] = [atM, (atM += piece.lengthM)];
    if (spine === main) continue;
    const place = isBeside ? 'lie beside it, at their kilometres' : 'begin beside its start, and share its kilometres';
    account.assume(`tracks that are not connected to the main one ${place}`, spine[0]?.piece.name);
  }
}

/** Each other joint at the true distance from a neighbour that has its place already. */
function placeRoughly(fixed: ReadonlySet<Joint>): void {
  const placed = new Set(fixed);
  for (const joint of placed) {
    for (const { lower, upper, piece } of edgesAt(joint)) {
      if (!placed.has(upper)) upper.atM = joint.atM + piece.lengthM;
      if (!placed.has(lower)) lower.atM = joint.atM - piece.lengthM;
      placed.add(lower).add(upper);
    }
  }
}

/** Least squares of the relative errors in length, so that short edges stay true; by conjugate gradients. */
function balance(free: readonly Joint[]): void {
  const indices = new Map(free.map((joint, index) => [joint, index]));
  const springs = free.map((joint) => edgesAt(joint).map(({ lower, upper, piece: { lengthM } }) => ({
    other: indices.get(lower === joint ? upper : lower) ?? -1,
    weight: Math.max(1, lengthM) ** -2,
    pullM: (lower === joint ? 1 : -1) * (upper.atM - lower.atM - lengthM),
  })));
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, index) => sum + value * (b[index] ?? 0), 0);
  const plus = (a: number[], factor: number, b: number[]): number[] =>
    a.map((value, index) => value + factor * (b[index] ?? 0));
  let forces = springs.map((own) => own.reduce((sum, { weight, pullM }) => sum + weight * pullM, 0));
  let heading = forces;
  for (let round = 0; round < MOST_ROUNDS && dot(forces, forces) > 1e-26; round++) {
    const response = springs.map((own, index) =>
      own.reduce((sum, { other, weight }) => sum + weight * ((heading[index] ?? 0) - (heading[other] ?? 0)), 0));
    const [before, step] = [dot(forces, forces), dot(forces, forces) / dot(heading, response)];
    free.forEach((joint, index) => (joint.atM += step * (heading[index] ?? 0)));
    forces = plus(forces, -step, response);
    heading = plus(forces, dot(forces, forces) / before, heading);
  }
}

/** However much the lengths disagree, no edge may run backwards. */
function keepInOrder(free: readonly Joint[]): void {
  const highest = new Map<Joint, number>();
  for (const joint of free.toReversed()) {
    const fixedOrHighest = ({ upper }: Edge): number => (highest.get(upper) ?? upper.atM) - LEAST_EDGE_M;
    highest.set(joint, joint.above.reduce((atM, edge) => Math.min(atM, fixedOrHighest(edge)), Infinity));
  }
  for (const joint of free) {
    const wantedM = Math.min(joint.atM, highest.get(joint) ?? Infinity);
    joint.atM = joint.below.reduce((atM, { lower }) => Math.max(atM, lower.atM + LEAST_EDGE_M), wantedM);
  }
}

export class Placing {
  readonly lengthM: number;
  /** Of each edge, the stretch that takes up the difference, in true metres from its lower end. */
  private readonly slack = new Map<Edge, { fromM: number; toM: number }>();

  /** `fixtures` keep their distances from each other and from the points, as far as they can. */
  constructor({ edges, joints }: Graph, spines: readonly Chain[], fixtures: readonly Spot[], account: Account) {
    const fixed = new Set(spines.flat().flatMap(({ lower, upper }) => [lower, upper]));
    const free = joints.filter((joint) => !fixed.has(joint));
    placeSpines(spines, account);
    placeRoughly(fixed);
    balance(free);
    keepInOrder(free);
    const startM = joints.reduce((atM, joint) => Math.min(atM, joint.atM), 0);
    for (const joint of joints) joint.atM = roundTo(joint.atM - startM, 3);
    this.lengthM = joints.reduce((atM, joint) => Math.max(atM, joint.atM), 0);
    const spots = grouped(fixtures, ({ piece }) => piece);
    for (const edge of edges.values()) {
      const { lengthM, name } = edge.piece;
      const differenceM = edge.upper.atM - edge.lower.atM - lengthM;
      const cutsM = (spots.get(edge.piece) ?? []).map(({ atM }) => (edge.isTurned ? lengthM - atM : atM))
        .sort((a, b) => a - b);
      const widest = [...cutsM, lengthM].map((toM, index) => ({ fromM: cutsM[index - 1] ?? 0, toM }))
        .reduce((a, b) => (b.toM - b.fromM > a.toM - a.fromM ? b : a));
      const hasRoom = -differenceM < (widest.toM - widest.fromM) / 2;
      this.slack.set(edge, hasRoom ? widest : { fromM: 0, toM: lengthM });
      if (Math.abs(differenceM) < NOTICEABLE_M) continue;
      account.assume('tracks beside the main one are as long as it is, which changes',
        `${name.slice(0, 40)} by ${differenceM > 0 ? '+' : ''}${roundTo(differenceM, 0)} m`);
    }
  }

  /** The position on the line of a place in an edge's own metres. */
  at(edge: Edge, ownM: number): number {
    const { lower, upper, isTurned, piece: { lengthM } } = edge;
    const upwardsM = isTurned ? lengthM - ownM : ownM;
    const { fromM, toM } = this.slack.get(edge) ?? { fromM: 0, toM: lengthM };
    const share = Math.min(Math.max((upwardsM - fromM) / (toM - fromM), 0), 1);
    const atM = roundTo(lower.atM + upwardsM + share * (upper.atM - lower.atM - lengthM), 3);
    return Math.min(Math.max(atM, lower.atM), upper.atM);
  }
}
