// The places of a line at which what a unit must do changes.
import type { Direction } from '../../../railway/fields.js';
import type { Line, Signal } from '../../../railway/line.js';

export interface Border {
  /** Such as `rack entry` or `signal`. */
  kind: string;
  atM: number;
  /** Of the train that comes to it. */
  direction: Direction;
  /** The signal that stands there, or that a loop leads up to. */
  signal?: string;
}

export const signOf = (direction: Direction): 1 | -1 => (direction === 'up' ? 1 : -1);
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

export function loopBorders({ signals }: Line): Border[] {
  return signals.filter(hasLoop).map(({ name, at_m, direction, release_zone_m }) =>
    ({ kind: 'loop', atM: at_m - signOf(direction) * release_zone_m, direction, signal: name }));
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
    ...line.signals.map(({ name, at_m, direction }) => ({ kind: 'signal', atM: at_m, direction, signal: name })),
    ...line.temporary_restrictions.flatMap((zone) => bordersOfArea('slow zone', zone)),
  ];
}
