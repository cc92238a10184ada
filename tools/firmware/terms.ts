// The folded text format of WebAssembly as nested lists.
import binaryen from 'binaryen';

export type Term = string | Term[];
export type Expression = Term[];

const TOKEN = /\$?"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g;

function parse(text: string): Expression {
  const open: Expression[] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '(') {
      open.push([]);
    } else {
      const term = token === ')' ? (open.pop() as Expression) : token;
      open.at(-1)?.push(term);
    }
  }
  return open[0]?.[0] as Expression;
}

const print = (term: Term): string => (typeof term === 'string' ? term : `(${term.map(print).join(' ')})`);
export const is = (term: Term | undefined, head: string): boolean => Array.isArray(term) && term[0] === head;

/** Applies `change` to each expression, the innermost first. */
export function rewrite(expression: Expression, change: (expression: Expression) => Expression): Expression {
  return change(expression.map((term) => (typeof term === 'string' ? term : rewrite(term, change))));
}

/** Every expression with this head, at any depth. */
export function findAll(expression: Expression, head: string): Expression[] {
  const inner = expression.flatMap((term) => (typeof term === 'string' ? [] : findAll(term, head)));
  return is(expression, head) ? [expression, ...inner] : inner;
}

/** A new module from the changed text of `module`, which is used up. */
export function rewritten(module: binaryen.Module, change: (text: Expression) => Expression): binaryen.Module {
  const result = binaryen.parseText(print(change(parse(module.emitText()))));
  result.setFeatures(module.getFeatures());
  module.dispose();
  if (!result.validate()) throw new Error('the module is invalid after the build has rewritten it');
  return result;
}
