// Where things go in the schematic track plan. It is not to scale: crowded places get room, and open line shrinks.
import { scaleLinear } from 'd3-scale';
import type { Network, Track } from '../../railway/network.js';
import type { Span } from '../../railway/route.js';
import { LEFT, RIGHT, type Scale } from '../pages/chart.js';

const WIDEST_GAP = 40;
/** A strip with little in it is stretched, but only so far. */
const MOST_STRETCH = 6;
/** A strip is not cut shorter than this share of the page just to keep a station whole. */
const LEAST_FILLED = 0.3;

/** One line of the plan. `x` goes from positions on the line to the page. */
export interface Strip extends Span { x: Scale }

const gapWidth = (gapM: number): number => Math.min(WIDEST_GAP, 3.4 * Math.sqrt(gapM));

/** `placesM` are those of all that is drawn. Strips end outside the `wholes` where they can. */
export function stripsOf(placesM: readonly number[], wholes: readonly Span[]): Strip[] {
  const marksM = [...new Set(placesM)].sort((a, b) => a - b);
  let sum = 0;
  const widths = marksM.map((atM, index) => (sum += gapWidth(atM - (marksM[index - 1] ?? atM))));
  const widthOf = (first: number, last: number): number => (widths[last] ?? Infinity) - (widths[first] ?? 0);
  const isOutside = (index: number): boolean =>
    !wholes.some(({ fromM, toM }) => fromM < (marksM[index] ?? NaN) && (marksM[index] ?? NaN) < toM);
  const strips: Strip[] = [];
  for (let first = 0; first < marksM.length - 1;) {
    let last = first + 1;
    while (widthOf(first, last + 1) <= RIGHT - LEFT) last++;
    let cut = last;
    while (cut > first && last < marksM.length - 1 && !isOutside(cut)) cut--;
    if (widthOf(first, cut) >= (RIGHT - LEFT) * LEAST_FILLED) last = cut;
    const stretch = Math.min(first === 0 ? MOST_STRETCH : 1.5, (RIGHT - LEFT) / widthOf(first, last));
    const own = marksM.slice(first, last + 1);
    const x = scaleLinear(own, own.map((_, index) => LEFT + stretch * widthOf(first, first + index))).clamp(true);
    strips.push({ fromM: own[0] as number, toM: own.at(-1) as number, x });
    first = last;
  }
  return strips;
}

/** The main track is lane 0. Each other lies in the first free lane above the track that it branches from. */
export function lanesOf({ tracks }: Network): Map<Track, number> {
  const lanes = new Map<Track, number>();
  const begun = new Set<Track>();
  const laneOf = (track: Track | undefined): number => {
    if (!track || begun.has(track)) return (track && lanes.get(track)) ?? 0;
    begun.add(track);
    let lane = track.entry ? laneOf(tracks.get(track.entry.leaves ?? track.entry.joins ?? '')) + 1 : 0;
    const beside = [...lanes].filter(([other]) => other.fromM <= track.toM && other.toM >= track.fromM);
    while (beside.some(([, taken]) => taken === lane)) lane++;
    lanes.set(track, lane);
    return lane;
  };
  for (const track of tracks.values()) laneOf(track);
  return lanes;
}

/** The diverging leg of points, from its toe on the track that runs through. */
interface Slant { toeM: number; endM: number; through: string }

/** The level part of a track. Its points slant from the toe to the clearance mark, or at most to its middle. */
export function shapeOf(track: Track): Span & { slants: Slant[] } {
  const middleM = (track.fromM + track.toM) / 2;
  const slants = track.points.filter(({ branch }) => branch === track).map(({ atM, clearanceMarkM, facing, through }) =>
    ({ toeM: atM, endM: Math[facing === 'up' ? 'min' : 'max'](clearanceMarkM, middleM), through: through.name }));
  const levelFrom = (atM: number): number => slants.find(({ toeM }) => toeM === atM)?.endM ?? atM;
  return { fromM: levelFrom(track.fromM), toM: levelFrom(track.toM), slants };
}

/** Labels side by side. One that would run into another goes a level further out. */
export class Levels {
  private readonly taken: [from: number, to: number][][] = [];

  get count(): number {
    return this.taken.length;
  }

  place(from: number, to: number): number {
    const free = this.taken.findIndex((level) => level.every(([left, right]) => to < left || from > right));
    const level = free < 0 ? this.taken.push([]) - 1 : free;
    this.taken[level]?.push([from, to]);
    return level;
  }
}
