// Arranges a module so that WAMR needs least RAM while it loads it. No instruction changes.
import { is, type Expression, type Term } from './terms.js';

/** WAMR spends about 80 bytes on each data segment, and two on each byte in one. */
const LONGEST_FILLED_GAP_BYTES = 40;
/** The calls of the first 128 functions are a byte shorter, so only this many are moved. */
const MOVED_FUNCTIONS = 8;

const sizeOf = (term: Term): number =>
  (typeof term === 'string' ? 0 : term.reduce((sum: number, inner) => sum + sizeOf(inner), 1));

/** Translating a large function takes scratch space and one long free block. Both are easiest to find at first. */
function largestFunctionsFirst(module: Expression): Expression {
  const functions = module.filter((term) => is(term, 'func'));
  const largest = functions.map((term) => ({ term, size: sizeOf(term) }))
    .sort((a, b) => b.size - a.size).slice(0, MOVED_FUNCTIONS).map(({ term }) => term);
  const others = functions.filter((term) => !largest.includes(term));
  return [...module.filter((term) => !is(term, 'func')), ...largest, ...others];
}

/** `text` is as between the quotes of the text format, with escapes. */
interface Segment { address: number; text: string }

const endOf = ({ address, text }: Segment): number => address + text.replace(/\\([0-9a-f]{2}|.)/g, '.').length;

/** Fills short gaps between data segments with the zeros that the memory holds there anyway. */
function joinDataSegments(module: Expression): Expression {
  const segments: Segment[] = [];
  for (const data of module.filter((term) => is(term, 'data'))) {
    const [place, quoted] = data.slice(-2) as [Expression, string];
    if (!is(place, 'i32.const')) return module;
    const segment = { address: Number(place[1]), text: quoted.slice(1, -1) };
    const last = segments.at(-1);
    const gapBytes = last ? segment.address - endOf(last) : Infinity;
    if (gapBytes < 0) return module;
    if (last && gapBytes <= LONGEST_FILLED_GAP_BYTES) last.text += '\\00'.repeat(gapBytes) + segment.text;
    else segments.push(segment);
  }
  const joined = segments.map(({ address, text }) => ['data', ['i32.const', String(address)], `"${text}"`]);
  return [...module.filter((term) => !is(term, 'data')), ...joined];
}

export const arrangeForLoading = (module: Expression): Expression => joinDataSegments(largestFunctionsFirst(module));
