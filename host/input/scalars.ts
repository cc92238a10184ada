// Numbers, truth values and words as people write them.
import { distance } from 'fastest-levenshtein';
import type { Scalar } from './tree.js';

const LONGEST_NUMBER = 40;
const LONGEST_WORD = 60;

/** A number such as 1,250, which may mean one and a quarter, or twelve hundred and fifty. */
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const NOTATIONS = {
  '.': /^[+-]?(\d+|[1-9]\d{0,2}([,' ]\d{3})+|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^[+-]?(\d+|[1-9]\d{0,2}([.' ]\d{3})+|(?=,\d))(,\d*)?(e[+-]?\d+)?$/i,
};

const TRUTHS = new Map([
  ...['true', 'yes', 'on', '1', 'ja', 'wahr', 'oui', 'vrai', 'sì', 'si', 'vero'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0', 'nein', 'falsch', 'non', 'faux', 'falso'].map((word) => [word, false] as const),
]);

/** As signal tables in German, French and Italian have them. */
const OTHER_WORDS = new Map(Object.entries({
  stop: ['halt', 'arrêt', 'via-impedita'],
  proceed: ['fahrt', 'voie-libre', 'via-libera'],
  auxiliary: ['hilfssignal', 'signal-auxiliaire', 'segnale-ausiliario'],
  dark: ['dunkel', 'éteint', 'spento'],
  entry: ['einfahrt', 'einfahrsignal', 'entrée', 'entrata'],
  exit: ['ausfahrt', 'ausfahrsignal', 'sortie', 'uscita'],
  both: ['beide', 'les-deux', 'entrambi'],
}).flatMap(([word, others]) => others.map((other) => [other, word] as const)));

const inAscii = (text: string): string =>
  text
    .trim()
    .replace(/[−–]/, '-')
    .replace(/[’‘ʼ_]/g, "'")
    .replace(/\s/g, ' ');

/** The marks that, taken as the decimal mark, make this text a number. */
export function possibleMarks(text: string): ('.' | ',')[] {
  if (text.length > LONGEST_NUMBER) return [];
  const written = inAscii(text);
  return (['.', ','] as const).filter((mark) => NOTATIONS[mark].test(written));
}

/** Why a value cannot be read in just one way. */
export interface Doubt { doubt: string }

/** A number, the cause why it has two readings, or undefined if it is no number. */
export function readNumber({ value, decimalMark }: Scalar): number | Doubt | undefined {
  if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
  const marks = possibleMarks(value);
  if (marks.length === 0) return undefined;
  const written = inAscii(value);
  const separator = TWO_READINGS.exec(written)?.[1];
  // Outside a table a point is the decimal mark, as in YAML and JSON themselves.
  const known = decimalMark ?? (separator === '.' ? '.' : 'unknown');
  if (separator && known === 'unknown') {
    const [fraction, whole] = [`${written.replace(',', '.')}0`, written.replace(separator, '')];
    return { doubt: `"${written}" could be ${Number(fraction)} or ${whole}; write ${fraction} or ${whole}` };
  }
  const mark = marks.find((possible) => possible === known) ?? marks[0];
  return Number(written.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '').replace(',', '.'));
}

export const readTruth = ({ text }: Scalar): boolean | undefined => TRUTHS.get(text.trim().toLowerCase());

/** Composed, so that an accent is the same however the system stored it. */
export const readName = ({ text }: Scalar): string => text.trim().normalize('NFC');

const folded = (word: string): string =>
  word
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');

export function readWord({ text }: Scalar, words: readonly string[]): string | undefined {
  if (words.includes(text)) return text;
  const given = folded(text).normalize('NFC');
  return words.find((word) => folded(word) === given) ?? words.find((word) => word === OTHER_WORDS.get(given));
}

/** The word that was probably meant: one with a slip of the pen, or one of which a part was left out. */
function nearestWord(written: string, words: readonly string[]): string | undefined {
  const given = folded(written.slice(0, LONGEST_WORD));
  const ranked = words
    .map((word) => ({ word, slips: distance(given, folded(word)) }))
    .sort((a, b) => a.slips - b.slips);
  const isPart = (word: string): boolean =>
    Math.min(given.length, word.length) >= 3 && (folded(word).includes(given) || given.includes(folded(word)));
  return (
    ranked.find(({ slips }) => slips <= Math.min(2, given.length / 2)) ??
    ranked.find(({ word }) => isPart(word)) ??
    ranked.find(({ slips }) => slips <= given.length / 2.5)
  )?.word;
}

/** For the end of a message. */
export function suggestion(written: string, words: readonly string[]): string {
  const nearest = nearestWord(written, words);
  return nearest === undefined ? `expected one of ${words.join(', ')}` : `did you mean "${nearest}"?`;
}

export const quoted = (text: string): string =>
  `"${text.length > LONGEST_WORD ? `${text.slice(0, LONGEST_WORD)}…` : text}"`;
