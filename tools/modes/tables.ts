// Reads a system's two mode tables, and the comments on the names in them, from the firmware's source.
import { readFileSync } from 'node:fs';
import { filesBelow } from '../files.js';

interface Transition {
  /** Empty for any mode. */
  from: string[];
  request: string;
  /** Empty if the request alone is enough. */
  condition: string;
  to: string;
  change: string;
  clause: string;
}
interface Forgetting { change: string; forgets: string[]; clause: string }
export interface ModeTables {
  path: string;
  /** The comment that opens the file, up to its first full stop. */
  summary: string;
  /** In the order in which they are settled. */
  requests: string[];
  transitions: Transition[];
  records: string[];
  forgettings: Forgetting[];
}

const SHARED_SOURCE = 'assembly/unit/mode-machine.ts';

/** The comment above each member of each enum, by `Enum.Member`. */
function meaningsIn(source: string): Map<string, string> {
  const enums = [...source.matchAll(/const enum (\w+) \{\n([^}]*)\}/g)];
  return new Map(enums.flatMap(([, name, body = '']) => [...body.matchAll(/\/\*\* (.*) \*\/\n\s*(\w+)/g)]
    .map(([, meaning = '', member]) => [`${name}.${member}`, meaning] as const)));
}

/** The names that a union such as `SB | TRAIN_RUN` stands for. */
function expand(union: string, source: string): string[] {
  return union.split('|').map((name) => name.trim()).flatMap((name) => {
    const definition = new RegExp(`const ${name} =\\s([A-Z][\\w.|\\s]*);`).exec(source)?.[1];
    return definition === undefined ? [name] : expand(definition, source);
  });
}

function rowsOf(table: string, cellCount: number, source: string): string[][] {
  const body = new RegExp(`const ${table} = memory.data<i32>\\(\\[\\n(.*?)\\n\\]`, 's').exec(source)?.[1];
  if (body === undefined) throw new Error(`there is no table ${table}`);
  return body.split('\n').map((line) => line.trim()).filter((line) => !/^(\/\/|END,$|$)/.test(line)).map((line) => {
    const [cells = '', clause] = line.split('//');
    const row = [...cells.split(',').slice(0, -1), clause ?? ''].map((cell) => cell.trim());
    if (row.length !== cellCount + 1 || !clause) throw new Error(`"${line}" needs ${cellCount} cells and a clause`);
    return row;
  });
}

export function readModeTables(path: string): ModeTables {
  const own = readFileSync(path, 'utf8');
  const folder = /^assembly\/systems\/[^/]+/.exec(path)?.[0] ?? '';
  const others = [SHARED_SOURCE, ...filesBelow(folder)].filter((other) => other !== path);
  const source = [...others.map((other) => readFileSync(other, 'utf8')), own].join('\n');
  const meanings = meaningsIn(source);
  const meaningOf = (name: string): string => {
    const meaning = meanings.get(name);
    if (meaning === undefined) throw new Error(`${name} in ${path} needs a one-line comment that says what it means`);
    return meaning;
  };
  const membersOf = (pattern: RegExp): string[] => [...meanings.keys()].filter((name) => pattern.test(name));
  const transitions = rowsOf('TRANSITIONS', 5, own);
  // A shared set of modes can name some that this system does not have.
  const modes = new Set(['NP', ...transitions.map(([, , , to = '']) => to.replace('Mode.', ''))]);
  return {
    path,
    summary: /^(?:\/\/.*\n)*/.exec(own)?.[0].replace(/\n?\/\//g, '').trim().split(/(?<=\.) /)[0] ?? '',
    requests: membersOf(/^(Shared|Request)\./).map(meaningOf),
    transitions: transitions.map(([from = '', request = '', condition = '', to = '', change = '', clause = '']) => ({
      from: from === 'ANY' ? [] : expand(from, source).filter((mode) => modes.has(mode)),
      request: meaningOf(request),
      condition: condition === 'ALWAYS' ? '' : meaningOf(condition),
      to: to.replace('Mode.', ''),
      change: meaningOf(change),
      clause,
    })),
    records: membersOf(/^Forget\./).map(meaningOf),
    forgettings: rowsOf('FORGETTINGS', 2, own).map(([change = '', forgets = '', clause = '']) => ({
      change: meaningOf(change),
      forgets: forgets === '0' ? [] : expand(forgets, own).map(meaningOf),
      clause,
    })),
  };
}
