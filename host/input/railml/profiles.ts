// The speed limits, gradients and kilometres along the tracks, as rows of a line file.
import { roundTo } from '../../base/units.js';
import { speedKmh, type Direction } from '../../railway/fields.js';
import { MAX_KM, MOST_JUMPS, type Kilometres } from '../../railway/kilometres.js';
import { DEFAULT_CLEARANCE_M, DEFAULT_POINTS_KMH } from '../../railway/network-keys.js';
import { firstIndex } from '../../railway/route.js';
import type { Account } from './account.js';
import type { Chain, Chains } from './chains.js';
import type { Edge, Graph, Passage } from './graph.js';
import type { Placing } from './placing.js';
import { WAYS, addLimit, least, type SpeedChange } from './survey.js';

const MOST_PROFILES = 100;
/** No vehicle is faster. */
const UNLIMITED_KMH = 400;
/** Less than this between the kilometres and the track's own metres is rounding. */
const LEAST_JUMP_M = 1.5;

/** It holds up to the next. Undefined where the file says nothing. */
export interface Step { fromM: number; value: number | undefined }

const valueAt = (steps: readonly Step[], atM: number): number | undefined =>
  steps[Math.max(0, firstIndex(steps, ({ fromM }) => fromM > atM) - 1)]?.value;

const cutsOf = (...all: (readonly Step[])[]): number[] =>
  [...new Set(all.flat().map(({ fromM }) => fromM))].sort((a, b) => a - b);

/** The model limits the speed only on the leg that leaves or joins, so that on the track through needs a row. */
function limitThroughLeg({ lower, upper, diverges, kmh, clearanceM = DEFAULT_CLEARANCE_M }: Passage): void {
  const limitKmh = kmh ?? (diverges ? DEFAULT_POINTS_KMH : undefined);
  const isLegAbove = upper.lower.above.length > 1;
  const { piece, isTurned } = isLegAbove ? upper : lower;
  const lengthM = Math.min(clearanceM, piece.lengthM);
  const fromM = isLegAbove === isTurned ? piece.lengthM - lengthM : 0;
  if (limitKmh !== undefined) addLimit(piece, fromM, fromM + lengthM, limitKmh, WAYS);
}

/** Follows the changes as a train does, and takes the lowest of the profiles that are in force. */
function speedsFor(
  direction: Direction, graph: Graph, { through }: Chains, placing: Placing, account: Account,
): Map<Edge, Step[]> {
  const isUp = direction === 'up';
  const carried = new Map<Edge | undefined, Map<SpeedChange['profile'], number>>();
  const steps = new Map<Edge, Step[]>();
  for (const joint of isUp ? graph.joints : graph.joints.toReversed()) {
    const arriving = [through.get(joint)?.[isUp ? 'lower' : 'upper'], ...(isUp ? joint.below : joint.above)];
    const inherited = arriving.map((edge) => carried.get(edge)).find((profiles) => profiles?.size);
    for (const edge of isUp ? joint.above : joint.below) {
      const inForce = new Map(inherited);
      const way = isUp === edge.isTurned ? 'against' : 'along';
      const met = [{ atM: joint.atM, value: least([...inForce.values()]) }];
      const changes = edge.piece.speeds.filter((change) => change.way === way);
      for (const { atM, profile, kmh } of changes.sort((a, b) => (way === 'along' ? a.atM - b.atM : b.atM - a.atM))) {
        if (kmh === undefined) inForce.delete(profile);
        else inForce.set(profile, Math.min(Math.max(kmh, 1), speedKmh.maxValue ?? kmh));
        if (inForce.size > MOST_PROFILES) account.refuse(edge.piece.line, `has over ${MOST_PROFILES} speeds at once`);
        if (inForce.size > 1 && typeof profile === 'string') {
          account.assume('the lowest of all speed profiles holds for every train, at all times');
        }
        met.push({ atM: placing.at(edge, atM), value: least([...inForce.values()]) });
      }
      carried.set(edge, inForce);
      const own = met.map(({ atM, value }, index) =>
        ({ fromM: isUp ? atM : (met[index + 1]?.atM ?? edge.lower.atM), value }));
      steps.set(edge, isUp ? own : own.reverse());
    }
  }
  return steps;
}

export interface SpeedRow { from_m: number; kmh: number; down_kmh?: number }

/** Gives the function that makes the rows of a track. */
export function speedRows(
  graph: Graph, chains: Chains, placing: Placing, account: Account,
): (chain: Chain) => SpeedRow[] {
  const hasSpeeds = [...graph.edges.keys()].some(({ speeds }) => speeds.length > 0);
  if (!hasSpeeds) account.assume("there is no speed limit but those of the points and the train's own");
  for (const passage of chains.through.values()) limitThroughLeg(passage);
  const both = (['up', 'down'] as const).map((direction) => speedsFor(direction, graph, chains, placing, account));
  return (chain) => {
    const [up = [], down = []] = both.map((steps) => chain.flatMap((edge) => steps.get(edge) ?? []));
    const cutsM = cutsOf(up, down).filter((atM) => atM < (chain.at(-1)?.upper.atM ?? 0));
    const given = cutsM.map((atM) => [valueAt(up, atM), valueAt(down, atM)]);
    const known = given.flatMap((pair, index) => (least(pair) === undefined ? [] : [index]));
    if (known.length === 0 && hasSpeeds && chain === chains.all[0]) account.assume('the main track has no speed limit');
    if (known.length === 0) return [];
    const rows = given.map(([upKmh, downKmh], index) => {
      const next = firstIndex(known, (other) => other >= index);
      const aroundKmh = least([known[next - 1], known[next]].flatMap((other) => given[other ?? -1] ?? [])) as number;
      if (!upKmh !== !downKmh) account.assume('where only one direction has a speed, it holds for both');
      else if (!upKmh && hasSpeeds) account.assume('where no speed is given, the lower of those on either side holds');
      const kmh = upKmh ?? downKmh ?? (hasSpeeds ? aroundKmh : UNLIMITED_KMH);
      const downward = downKmh !== undefined && downKmh !== kmh && { down_kmh: downKmh };
      return { from_m: cutsM[index] as number, kmh, ...downward };
    });
    return rows.filter(({ kmh, down_kmh }, index) =>
      kmh !== rows[index - 1]?.kmh || down_kmh !== rows[index - 1]?.down_kmh);
  };
}

/** Empty for a track that has no slope of its own. `beside` is the main track's, for the rest of one that has. */
export function slopeSteps(chain: Chain, beside: readonly Step[], placing: Placing, account: Account): Step[] {
  const steps = chain.flatMap((edge) => edge.piece.slopes.map(({ fromM, toM, permille, holdsOn }) => {
    const ends = [fromM, toM].map((ownM) => placing.at(edge, ownM));
    const value = (edge.isTurned ? -permille : permille) + 0;
    return { fromM: Math.min(...ends), toM: Math.max(...ends), value, holdsOn };
  })).sort((a, b) => a.fromM - b.fromM || a.toM - b.toM)
    .flatMap(({ fromM, toM, value, holdsOn }, index, all): Step[] => {
      const isGapAfter = !holdsOn && toM + LEAST_JUMP_M < (all[index + 1]?.fromM ?? Infinity);
      return [{ fromM, value }, ...(isGapAfter ? [{ fromM: toM, value: undefined }] : [])];
    });
  const [fromM = 0, toM = 0] = [chain[0]?.lower.atM, chain.at(-1)?.upper.atM];
  if (steps.length === 0) return [];
  const own = [{ fromM, value: undefined }, ...steps];
  const [first, last] = [fromM, toM].map((atM) => firstIndex(beside, (step) => step.fromM >= atM));
  return cutsOf(own, beside.slice(first, last)).filter((atM) => atM >= fromM && atM < toM).map((atM) => {
    const value = valueAt(own, atM) ?? valueAt(beside, atM);
    if (value === undefined) account.assume('track without a gradient is level');
    return { fromM: atM, value: value ?? 0 };
  }).filter(({ value }, index, all) => value !== all[index - 1]?.value);
}

export function kilometresOf(main: Chain, placing: Placing, account: Account): Kilometres {
  const posts = main.flatMap((edge) => {
    const along = edge.piece.posts.toSorted((a, b) => a.atM - b.atM)
      .map(({ atM, beforeKm, afterKm }) => ({ atM: placing.at(edge, atM), beforeKm, afterKm }));
    if (!edge.isTurned) return along;
    return along.reverse().map((post) => ({ ...post, beforeKm: post.afterKm, afterKm: post.beforeKm }));
  });
  const [first] = posts;
  if (!first) return {};
  const startKm = roundTo((first.atM > 0 ? first.beforeKm : first.afterKm) - first.atM / 1000, 6);
  const jumps: NonNullable<Kilometres['km_jumps']> = [];
  let offsetM = 1000 * startKm;
  for (const [index, { atM, afterKm }] of posts.entries()) {
    const isLastHere = atM !== posts[index + 1]?.atM;
    if (!isLastHere || atM === 0 || Math.abs(1000 * afterKm - atM - offsetM) < LEAST_JUMP_M) continue;
    jumps.push({ before_km: roundTo((atM + offsetM) / 1000, 6), after_km: afterKm });
    offsetM = 1000 * afterKm - atM;
  }
  const doRise = posts.every(({ atM, beforeKm, afterKm }, index) => {
    const last = posts[index - 1];
    const keepsPace = !last || atM === last.atM || 1000 * (beforeKm - last.afterKm) >= (atM - last.atM) / 2;
    return keepsPace && Math.abs(afterKm) < MAX_KM;
  });
  if (doRise && jumps.length <= MOST_JUMPS) return { start_km: startKm, ...(jumps.length > 0 && { km_jumps: jumps }) };
  account.leaveOut('the kilometres, since they do not rise steadily along the main track');
  return {};
}
