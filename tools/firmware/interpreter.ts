// The last step of a build, since binaryen's own passes would undo it: the same program in the form that WAMR's fast
// interpreter runs best. Compilers make the same machine code of either form.
import binaryen from 'binaryen';
import { threadBranches } from './branches.js';
import { is, parse, print, rewrite, type Expression, type Term } from './terms.js';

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

function changed(module: binaryen.Module, change: (text: Expression) => Expression, pass: string): binaryen.Module {
  const result = binaryen.parseText(print(change(parse(module.emitText()))));
  result.setFeatures(module.getFeatures());
  result.runPasses([pass]);
  if (!result.validate()) throw new Error('the module is invalid after its rewriting for the interpreter');
  return result;
}

export function forInterpreter(module: binaryen.Module): Uint8Array {
  // The first pass folds the negations into comparisons. The second: WAMR sets a local for free, but copies for a tee.
  const threaded = changed(module, threadBranches, 'optimize-instructions');
  const finished = changed(threaded, (text) => rewrite(text, addressAsOffset), 'untee');
  const binary = finished.emitBinary();
  threaded.dispose();
  finished.dispose();
  return binary;
}
