// The folded text format of WebAssembly as nested lists.

export type Term = string | Term[];
export type Expression = Term[];

const TOKEN = /\$?"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g;

export function parse(text: string): Expression {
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

export const print = (term: Term): string => (typeof term === 'string' ? term : `(${term.map(print).join(' ')})`);
export const is = (term: Term | undefined, head: string): boolean => Array.isArray(term) && term[0] === head;

/** Applies `change` to each expression, the innermost first. */
export function rewrite(expression: Expression, change: (expression: Expression) => Expression): Expression {
  return change(expression.map((term) => (typeof term === 'string' ? term : rewrite(term, change))));
}
