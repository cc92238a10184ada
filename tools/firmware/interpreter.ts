// The last step of a build, since binaryen's own passes would undo it: the same program in the form that WAMR's fast
// interpreter runs best. Compilers make the same machine code of either form.
import type binaryen from 'binaryen';
import { threadBranches } from './branches.js';
import { arrangeForLoading } from './loading.js';
import { is, rewrite, rewritten, type Expression, type Term } from './terms.js';

const isOffset = (term: Term): boolean => typeof term === 'string' && term.startsWith('offset=');

/** Each call copies all constants of the function into its frame, so a fixed address costs less as an offset from 0. */
function addressAsOffset(expression: Expression): Expression {
  const [operation = '', ...terms] = expression;
  const address = terms.find((term) => Array.isArray(term));
  if (!/^i(32|64)\.(load|store)/.test(String(operation)) || !is(address, 'i32.const')) return expression;
  if (terms.some(isOffset)) return expression;
  const offset = `offset=${Number(address?.[1]) >>> 0}`;
  return [operation, offset, ...terms.map((term) => (term === address ? ['i32.const', '0'] : term))];
}

/** They fold negations into comparisons and give the most used names the shortest numbers. The jumps stay. */
const TIDYING = [
  'optimize-instructions', 'simplify-locals-nostructure', 'vacuum', 'coalesce-locals', 'reorder-locals',
  'reorder-functions', 'reorder-globals',
];

/** Uses `module` up. */
export function forInterpreter(module: binaryen.Module): binaryen.Module {
  const threaded = rewritten(module, threadBranches);
  threaded.runPasses(TIDYING);
  const finished = rewritten(threaded, (text) => arrangeForLoading(rewrite(text, addressAsOffset)));
  // WAMR sets a local for free, but copies for a tee.
  finished.runPasses(['untee']);
  return finished;
}
