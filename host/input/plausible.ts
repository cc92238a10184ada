// Finds positions that are valid but probably wrong. Such a file still opens, with a warning.
import { roundTo } from '../base/units.js';
import { hasKilometres, kilometreAt, positionsAt, stretchesOf, type Kilometres } from '../railway/kilometres.js';
import { pathText, type Path } from './problems.js';
import { child, type List, type Remark, type Scalar, type Tree } from './tree.js';

export interface Extent extends Kilometres { length_m: number }

/** `what` it is the position of, unless that is the row itself. */
type Position = Scalar & { value: number; what?: string | undefined };

const MOST_NAMED = 5;
/** Rows in metres are not this close together on average. */
const LEAST_SPACING_M = 20;

const isPosition = (tree: Tree | undefined): tree is Position => tree?.kind === 'scalar' && tree.position !== undefined;
const positionsIn = (tree: Tree, keys: string[]): Position[] => keys.map((key) => child(tree, key)).filter(isPosition);

function written({ text, position, what }: Position): string {
  return `${what === undefined ? '' : `${what} `}${position === 'km' ? `km ${text}` : `${text} m`}`;
}

/** A stretch may reach beyond the line, as long as a part of it is on the line. */
function ifAllOff(ends: Position[], lengthM: number): Position[] {
  return ends.every(({ value }) => value < 0) || ends.every(({ value }) => value > lengthM) ? ends.slice(0, 1) : [];
}

/** A row that has a start alone holds up to the next. A distant signal may stand before the line begins. */
function offLine(row: Tree, next: Tree | undefined, lengthM: number): Position[] {
  if (row.kind !== 'mapping') return [];
  const span = positionsIn(row, ['from_m', 'to_m']);
  const holdsOnLine = span.length === 1 && (span[0] as Position).value < 0 &&
    (next === undefined || positionsIn(next, ['from_m']).every(({ value }) => value > 0));
  const others = [...row.entries].filter(([key]) => !['from_m', 'to_m', 'distant_at_m'].includes(key))
    .flatMap(([key, value]) => ifAllOff((value.kind === 'list' ? value.items : [value]).filter(isPosition), lengthM)
      .map((one) => ({ ...one, what: key === 'at_m' ? undefined : key.replace(/_m$/, '').replaceAll('_', ' ') })));
  return [...(holdsOnLine ? [] : ifAllOff(span, lengthM)), ...others];
}

function remedy(line: Extent, { value, position }: Position): string {
  if (!hasKilometres(line)) {
    return `Correct it, or if these are the railway's kilometres, give the line a start_km${
      position === 'km' ? '' : ' and use keys that end in _km'}`;
  }
  const isOnLine = (atM: number): boolean => atM >= 0 && atM <= line.length_m;
  return position === 'm' && positionsAt(stretchesOf(line), value / 1000).some(isOnLine)
    ? "Keys that end in _m count from the line's start; for the railway's kilometres, use those that end in _km"
    : 'Correct it, or the length or start_km of the line';
}

function offLineRemarks(rows: Tree[], path: Path, line: Extent): Remark[] {
  const off = rows.flatMap((row, index) => offLine(row, rows[index + 1], line.length_m))
    .filter(({ origin }) => !origin.isImport);
  const [first] = off;
  if (!first) return [];
  const named = off.slice(0, MOST_NAMED).map((one) =>
    `${written(one)}${off.length > 1 && one.line !== undefined ? ` (line ${one.line})` : ''}`);
  const rest = off.length > MOST_NAMED ? ` and ${off.length - MOST_NAMED} more` : '';
  const kilometres = hasKilometres(line) ? `, km ${kilometreAt(line, 0)} to ${kilometreAt(line, line.length_m)}` : '';
  return [{
    place: first, severity: 'warning', atM: first.value,
    text: `${pathText(path)}: ${named.join(', ')}${rest} ${off.length > 1 ? 'lie' : 'lies'} beyond the line ` +
      `(0 to ${line.length_m} m${kilometres}). ${remedy(line, first)}`,
  }];
}

/** They have decimals or are crowded together, and they would fit the line if they were kilometres. */
function looksLikeKilometres(values: number[], isProfile: boolean, line: Extent): boolean {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const hasDecimals = !values.every(Number.isInteger);
  const isCrowded = most > least && most - least < LEAST_SPACING_M * (values.length - 1);
  const stretches = stretchesOf(line);
  const fits = [least, most].every((km) => [1000 * km, ...positionsAt(stretches, km)]
    .some((atM) => atM >= 0 && atM <= 1.1 * line.length_m));
  if (fits && (hasDecimals || isCrowded)) return true;
  return isProfile && isCrowded && Math.abs(most) < 1000 && most - least < line.length_m / (hasDecimals ? 100 : 500);
}

function unitRemarks({ items }: List, path: Path, line: Extent): Remark[] {
  const positions = items.flatMap((row) => positionsIn(row, ['at_m', 'from_m', 'to_m']));
  const [first] = positions;
  if (!first || first.origin.isImport || positions.some(({ position }) => position === 'km')) return [];
  const values = positions.map(({ value }) => value);
  if (!looksLikeKilometres(values, items.every((row) => child(row, 'from_m')), line)) return [];
  return [{
    place: first, severity: 'warning', atM: first.value,
    text: `${pathText(path)}: the positions ${values.slice(0, MOST_NAMED).join(', ')} look like kilometres, but are ` +
      'read as metres. If they are kilometres, write _km instead of _m in the key or heading',
  }];
}

function remarksBelow(tree: Tree, path: Path, line: Extent): Remark[] {
  if (tree.kind === 'scalar') return [];
  const below = (parent: Tree, at: Path): Remark[] => (parent.kind !== 'mapping' ? [] :
    [...parent.entries].flatMap(([key, value]) =>
      (value.kind === 'scalar' ? [] : remarksBelow(value, [...at, key], line))));
  if (tree.kind === 'mapping') return [...offLineRemarks([tree], path, line), ...below(tree, path)];
  const aboutUnit = unitRemarks(tree, path, line);
  return [
    ...aboutUnit, ...offLineRemarks(tree.items, path, line),
    ...tree.items.flatMap((item, index) => below(item, [...path, index])),
  ];
}

/** `root` is a conformed line or scenario, and `lineTree` the line in it. */
export function implausibilities(root: Tree, lineTree: Tree, line: Extent): Remark[] {
  const remarks = remarksBelow(root, [], line);
  const lastJumpM = stretchesOf(line).at(-1)?.fromM ?? 0;
  const [jumps, length] = [child(lineTree, 'km_jumps'), child(lineTree, 'length_m')];
  if (jumps && !jumps.origin.isImport && lastJumpM > line.length_m) {
    const text = `km_jumps: the last is at ${roundTo(lastJumpM, 1)} m, beyond the line. Correct it, or remove it`;
    remarks.push({ place: jumps, severity: 'warning', atM: lastJumpM, text });
  }
  if (length && !length.origin.isImport && line.length_m < 100 && !Number.isInteger(line.length_m)) {
    const text = `length_m: ${line.length_m} looks like kilometres, but is read as metres. If it is, write end_km`;
    remarks.push({ place: length, severity: 'warning', text });
  }
  return remarks;
}
