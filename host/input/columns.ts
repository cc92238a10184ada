// Which key each heading of a table stands for. A heading is a name and perhaps a unit: `From (km)`, `Neigung ‰`.
import { distance } from 'fastest-levenshtein';
import type { Row } from '../files/workbook.js';
import { quoted, suggestion } from './scalars.js';
import { refuseAt, type Origin, type Remark, type TableShape } from './tree.js';

export interface Column {
  /** Empty for a column without a heading, and null for one that is not used. */
  key: string | null;
  /** Percent under the key `permille`: the only unit, besides kilometres, that is converted. */
  isPercent?: boolean;
}

const LONGEST_HEADING = 80;
const REMARK_COLUMNS = /^((comment|note|remark|commentaire|remarque)s?|bemerkung(en)?|kommentar|commento|nota)$/;

const UNITS: Readonly<Record<string, string>> = {
  kmh: 'km ?/ ?h|kmh|kph', permille: '‰|%[o0°]|[o0°]/[o0°]{2}|per ?mille?|promille', percent: '%|per ?cent|prozent',
  km: 'km', m: 'm|met(?:er|re)s?|m ?(?:ü|a\\.? ?s|s\\.? ?l?)\\.? ?[ml]\\.?', s: 's',
  other: 'ft|mi|mph|m/s|[cm]m|min|°|deg',
};
const UNIT_AT_END = Object.entries(UNITS).map(([unit, spellings]) =>
  [unit, new RegExp(`(?:^|[ _[(]|(?=[‰%°]))(?:in )?(?:${spellings})[\\])]?$`)] as const);

/** Other names for a key without its unit. `Gefälle` is not among them, since it counts downhill as positive. */
const OTHER_NAMES: readonly [RegExp, string[]][] = [
  [/^(|at|from|von|ab|de|da|position|posizione|standort|chainage|pk|kilomet(er|re))$/, ['at', 'from']],
  [/^(to|bis|à|a)$/, ['to']],
  [/^(dangerpoint|gefahr(en)?punkt)$/, ['danger_point']],
  [/^(|gradient|slope|neigung|steigung|déclivité|pendenza)$/, ['permille']],
  [/^(|speed|speedlimit|v|vmax|geschwindigkeit|vitesse|velocità)$/, ['kmh']],
  [/^(altitude|elevation|höhe|altitudine|quota)$/, ['altitude']],
  [/^(signal|bezeichnung|nom|nome)$/, ['name']],
  [/^(richtung|fahrrichtung|sens|direzione)$/, ['direction']],
  [/^(gleis|voie|binario)$/, ['track']],
];

/** `From (m)` is `from_m`, and `km/h` is `kmh`. */
export const bare = (head: string): string =>
  head.toLowerCase().replace('‰', 'permille').replace(/[^\p{L}\d]/gu, '');

export const unitOfKey = (key: string): string | undefined => /(?:^|_)(k?m|s|kmh|permille|percent)$/.exec(key)?.[1];
const stemOf = (key: string): string => key.replace(/_(k?m|s|kmh)$/, '');

function parted(head: string): { name: string; unit: string | undefined } {
  const text = head.slice(0, LONGEST_HEADING).toLowerCase().normalize('NFKC').replace(/\s+/g, ' ');
  for (const [unit, pattern] of UNIT_AT_END) {
    if (pattern.test(text)) return { name: bare(text.replace(pattern, '')), unit };
  }
  if (/^km\b/.test(text)) return { name: bare(text.slice(2)), unit: 'km' };
  const name = bare(text);
  if (/^(pk|kilomet(er|re))$/.test(name)) return { name, unit: 'km' };
  return { name, unit: /^(chainage|altitude|höhe)$/.test(name) ? 'm' : undefined };
}

const exactKey = (head: string, keys: readonly string[]): string | undefined => {
  const name = bare(head);
  return keys.find((key) => bare(key) === name);
};

/** A key with its unit said twice, or by another name. A quantity counts only if its unit is stated. */
function looseColumn(head: string, keys: readonly string[]): Column | undefined {
  if (head === '') return undefined;
  const { name, unit } = parted(head);
  const stems = OTHER_NAMES.filter(([names]) => names.test(name) && (name !== '' || unit)).flatMap(([, own]) => own);
  const isPercent = unit === 'percent' && stems.includes('permille');
  const key = keys.find((one) => (bare(one) === name || stems.includes(stemOf(one))) &&
    unitOfKey(one) === (isPercent ? 'permille' : unit));
  return key === undefined ? undefined : { key, isPercent };
}

/** A row that has a position and, apart from remarks, nothing but the keys' own names. */
function isPlainHeader(headings: readonly string[], keys: readonly string[]): boolean {
  const named = headings.filter((head) => !REMARK_COLUMNS.test(bare(head))).map((head) => exactKey(head, keys));
  return !named.includes(undefined) && named.some((key) => key?.endsWith('_m'));
}

/** How much a row looks like the header. A plain one outweighs any title above it, and own names break a tie. */
export function headerScore(cells: readonly string[], { keys }: TableShape): number {
  const scores = new Map<string | null | undefined, number>();
  const headings = cells.filter((one) => one !== '' && one.length <= 10 * LONGEST_HEADING);
  const ownNameScore = isPlainHeader(headings, keys) ? 2 * keys.length : 1.01;
  for (const cell of headings) {
    const exact = exactKey(cell, keys);
    const key = exact ?? looseColumn(cell, keys)?.key;
    if (key) scores.set(key, Math.max(scores.get(key) ?? 0, exact ? ownNameScore : 1));
  }
  return [...scores.values()].reduce((sum, score) => sum + score, 0);
}

/** A column that is passed over must not be a key that was misspelt, or that lacks its unit. */
function misspeltKey(head: string, absent: readonly string[]): string | undefined {
  const [whole, { name }] = [bare(head).slice(0, LONGEST_HEADING), parted(head)];
  const stems = OTHER_NAMES.filter(([names]) => name !== '' && names.test(name)).flatMap(([, own]) => own);
  return absent.find((key) => distance(whole, bare(key)) <= Math.min(2, bare(key).length / 4) ||
    bare(stemOf(key)) === name || stems.includes(stemOf(key)));
}

export function columnsOf({ cells, line }: Row, { keys }: TableShape, origin: Origin): [Column[], Remark[]] {
  const place = { origin, line };
  const remarks: Remark[] = [];
  const exact = cells.map((cell) => exactKey(cell, keys));
  const without = (taken: readonly (string | null | undefined)[]): string[] =>
    keys.filter((key) => !taken.some((other) => other && stemOf(other) === stemOf(key)));
  const found = cells.map((cell, index): Column | undefined => {
    const key = exact[index];
    if (key === undefined) return cell === '' ? { key: '' } : looseColumn(cell, without(exact));
    if (/[%°]/.test(cell) && unitOfKey(key) !== 'percent') {
      const hint = key === 'permille' ? ': "gradient (%)" is read as percent' : '';
      const text = `the name and the unit of the column ${quoted(cell)} disagree; it is read as ${key}`;
      remarks.push({ place, severity: 'warning', text: `${text}. Correct the heading${hint}` });
    }
    return { key };
  });
  const taken = found.map((column) => column?.key);
  const repeated = keys.find((key) => taken.indexOf(key) !== taken.lastIndexOf(key));
  if (repeated) refuseAt(place, `the column "${repeated}" is given twice`);
  const hasSlopes = taken.includes('permille');
  const isUsed = (column: Column | undefined): column is Column =>
    column !== undefined && !(column.key === 'altitude_m' && hasSlopes);
  const unused = cells.filter((cell, index) => !isUsed(found[index]) && !REMARK_COLUMNS.test(bare(cell)));
  const hasEither = hasSlopes || taken.includes('altitude_m');
  const absent = without([...taken, ...(hasEither ? ['altitude_m', 'permille'] : [])]);
  for (const cell of unused) {
    const named = absent.find((key) => unitOfKey(key) && parted(cell).unit && bare(key) === parted(cell).name);
    if (named) refuseAt(place, `the name and the unit of the column ${quoted(cell)} disagree; keep only one of them`);
    const meant = misspeltKey(cell, absent);
    if (meant) refuseAt(place, `unknown column ${quoted(cell)}; ${suggestion(meant, [meant])}`);
  }
  if (unused.length > 0) {
    const [subject, verb] = unused.length > 1 ? ['columns', 'are'] : ['column', 'is'];
    remarks.push({ place, severity: 'note', text: `the ${subject} ${unused.map(quoted).join(', ')} ${verb} not used` });
  }
  return [found.map((column) => (isUsed(column) ? column : { key: null })), remarks];
}
