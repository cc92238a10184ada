// The places of a line at which what a unit must do changes.
import { signOf, type Direction } from '../../../railway/fields.js';
import type { Line, Signal } from '../../../railway/line.js';
import { networkOf } from '../../../railway/path.js';

export interface Border {
  /** Such as `rack entry` or `signal`. */
  kind: string;
  atM: number;
  /** Of the train that comes to it. */
  direction: Direction;
  /** The signal that stands there, or that a loop leads up to. */
  signal?: string;
  /** Leads the train to it, where the line has more than one track. */
  route?: string[];
}

/** A train can only be tried on its way to a buffer stop, so that border lies this far before it. */
const BEFORE_BUFFERS_M = 100;

export const opposite = (direction: Direction): Direction => (direction === 'up' ? 'down' : 'up');

export function bothWays(kind: string, positionsM: readonly number[]): Border[] {
  return [...new Set(positionsM)].flatMap((atM): Border[] =>
    [{ kind, atM, direction: 'up' }, { kind, atM, direction: 'down' }]);
}

export const endsOf = (spans: readonly { from_m: number; to_m: number }[]): number[] =>
  spans.flatMap(({ from_m, to_m }) => [from_m, to_m]);

export function bordersOfArea(
  kind: string, area: { from_m: number; to_m: number; direction: Direction | 'both' },
): Border[] {
  return bothWays(kind, endsOf([area])).filter(({ direction }) => [direction, 'both'].includes(area.direction));
}

const hasLoop = ({ release }: Signal): boolean => release === 'loop' || release === 'loop-after-stop';

function borderBefore({ tracks }: Line, kind: string, signal: Signal, beforeM: number): Border {
  const { name, at_m, direction, buffer_stop } = signal;
  const atM = at_m - signOf(direction) * beforeM;
  return { kind, atM, direction, ...(!buffer_stop && { signal: name }), ...(tracks && { route: [name] }) };
}

export function loopBorders(line: Line): Border[] {
  return line.signals.filter(hasLoop).map((signal) => borderBefore(line, 'loop', signal, signal.release_zone_m));
}

/** Those that every system has. */
export function commonBorders(line: Line): Border[] {
  const rackEndsM = endsOf(line.rack_sections);
  const isJoint = (atM: number): boolean => rackEndsM.indexOf(atM) !== rackEndsM.lastIndexOf(atM);
  const isLowerEnd = (atM: number): boolean => rackEndsM.indexOf(atM) % 2 === 0;
  return [
    ...bothWays('', rackEndsM.filter((atM) => !isJoint(atM))).map((end) =>
      ({ ...end, kind: isLowerEnd(end.atM) === (end.direction === 'up') ? 'rack entry' : 'rack exit' })),
    ...bothWays('adjoining racks', rackEndsM.filter(isJoint)),
    ...line.signals.map((signal) => (signal.buffer_stop
      ? borderBefore(line, 'buffer stop', signal, BEFORE_BUFFERS_M)
      : borderBefore(line, 'signal', signal, 0))),
    ...networkOf(line).points.flatMap(({ atM, branch }) =>
      bothWays('points', [atM]).map((border) => ({ ...border, route: [branch.name] }))),
    ...line.temporary_restrictions.flatMap((zone) => bordersOfArea('slow zone', zone)),
  ];
}
