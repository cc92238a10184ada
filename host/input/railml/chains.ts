// Strings the edges together into the model's tracks: the main one, and others that leave and join by points.
import { DEFAULT_POINTS_KMH } from '../../railway/network-keys.js';
import type { Account } from './account.js';
import type { Edge, Graph, Joint, Passage } from './graph.js';
import { grouped } from './survey.js';

/** The main track turns off at points, or runs over a side track, only where that makes it much longer. */
const TURNING_OFF_M = 250;
const SIDE_TRACK_SHARE = 0.9;
const VIA_SHARE = 1e6;

/** The edges of one track, going up. */
export type Chain = Edge[];

export interface Chains {
  /** The main track first. */
  all: Chain[];
  /** The longest way through each network; the main track first. */
  spines: Chain[];
  /** The passage at each joint on which a track runs through. The other edges there leave or join that track. */
  through: Map<Joint, Passage>;
}

function spinesOf({ joints }: Graph, via: string | undefined): { first: Edge; passages: Passage[] }[] {
  const best = new Map<Edge, { worth: number; from: Passage | undefined }>();
  const worthOver = ({ lower, diverges }: Passage): number =>
    (best.get(lower)?.worth ?? 0) - (diverges ? TURNING_OFF_M : 0);
  const most = <T>(items: T[], worth: (item: T) => number): T | undefined =>
    items.reduce<T | undefined>((top, item) => (top && worth(top) >= worth(item) ? top : item), undefined);
  for (const { above, passages } of joints) {
    for (const edge of above) {
      const { lengthM, isMain, aliases } = edge.piece;
      const share = via !== undefined && aliases.includes(via) ? VIA_SHARE : isMain ? 1 : SIDE_TRACK_SHARE;
      const from = most(passages.filter(({ upper }) => upper === edge), worthOver);
      best.set(edge, { worth: share * lengthM + (from ? worthOver(from) : 0), from });
    }
  }
  const worthOf = (edge: Edge): number => best.get(edge)?.worth ?? 0;
  const ends = [...best.keys()].filter(({ upper }) => upper.passages.length === 0)
    .sort((a, b) => worthOf(b) - worthOf(a));
  return [...grouped(ends, ({ network }) => network).values()].map(([last]) => {
    let first = last as Edge;
    const passages: Passage[] = [];
    for (let from; (from = best.get(first)?.from); first = from.lower) passages.push(from);
    return { first, passages };
  });
}

function straightest(passages: readonly Passage[]): Passage | undefined {
  const rank = ({ diverges, lower, upper }: Passage): number =>
    Number(!lower.piece.isMain) + Number(!upper.piece.isMain) + (diverges ? 4 : 0);
  return passages.toSorted((a, b) => rank(a) - rank(b))[0];
}

export function chainsOf(graph: Graph, via: string | undefined, account: Account): Chains {
  const spines = spinesOf(graph, via);
  const through = new Map(spines.flatMap(({ passages }) => passages).map((passage) => [passage.upper.lower, passage]));
  for (const joint of graph.joints) {
    const passage = through.get(joint) ?? straightest(joint.passages);
    if (passage) through.set(joint, passage);
    if (passage && joint.passages.length < joint.below.length * joint.above.length) {
      account.assume('a train can take every way over the slip crossings at the end of', passage.lower.piece.name);
    }
    if (joint.passages.some((one) => (one !== passage || one.diverges) && one.kmh === undefined)) {
      account.assume(`${DEFAULT_POINTS_KMH} km/h over diverging points that have no speed`);
    }
  }
  const starts = graph.joints.flatMap((joint) => joint.above.filter((edge) => edge !== through.get(joint)?.upper));
  const all = [...new Set([...spines.map(({ first }) => first), ...starts])].map((start) => {
    const chain = [start];
    for (const edge of chain) {
      const passage = through.get(edge.upper);
      if (passage?.lower === edge) chain.push(passage.upper);
    }
    return chain;
  });
  return { all, spines: all.slice(0, spines.length), through };
}
