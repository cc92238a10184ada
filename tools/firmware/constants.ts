// A table such as `const rows = Table.over(...)` gets its address while the module starts, so the compiler keeps the
// address in a variable. Made a constant, it folds into every access.
import { findAll, is, rewrite, type Expression } from './terms.js';

/** Those of the start function's own statements that give a variable the only value that it ever gets. */
function onlyAssignments(module: Expression): Expression[] {
  const startName = findAll(module, 'start')[0]?.[1];
  const start = findAll(module, 'func').find(([, name]) => name === startName) ?? [];
  const assigned = findAll(module, 'global.set').map(([, name]) => name);
  return (start.filter((term) => is(term, 'global.set')) as Expression[])
    .filter(([, name, value]) => is(value, 'i32.const') && assigned.indexOf(name) === assigned.lastIndexOf(name));
}

export function fixStartValues(module: Expression): Expression {
  const values = new Map(onlyAssignments(module).map(([, name, value]) => [name, value as Expression]));
  return rewrite(module, (expression) => {
    const value = values.get(expression[1]);
    if (value && is(expression, 'global.get')) return value;
    return value && is(expression, 'global.set') ? ['nop'] : expression;
  });
}
