// Stands in for `vitest` and for the firmware's compiler in the test files, so that any one test can be called again
// and again at no cost. The assertions are vitest's own.
import { format } from 'node:util';
import { expect, vi } from 'vitest';
import type { Product } from '../firmware/products.js';

export { expect, vi };

// Matchers ask for it, and outside a worker of vitest its getter throws.
Object.defineProperty(expect.getState(), 'testPath', { value: '' });

export interface Test {
  file: string;
  name: string;
  /** Throws if the test fails. */
  run(): Promise<void>;
}

type Body = (...values: unknown[]) => unknown;
type Declare = (title: string, ...rest: unknown[]) => void;
type Declarer = Declare & { each(rows: unknown[]): Declare; skipIf(isSkipped: unknown): Declarer };

interface Group { title: string; once: Body[]; before: Body[]; after: Body[] }

const newGroup = (title: string): Group => ({ title, once: [], before: [], after: [] });

let file = '';
let groups: Group[] = [];
let tests: Test[] = [];
let cleanUps: Body[] = [];
const lastHooks: Body[] = [];
let compileProduct: (product: Product) => Promise<Uint8Array>;

function declarer(declare: (title: string, body: Body) => void): Declarer {
  const bodyIn = (rest: unknown[]): Body => rest.find((item) => typeof item === 'function') as Body;
  const plain: Declare = (title, ...rest) => declare(title, bodyIn(rest));
  return Object.assign(plain, {
    each: (rows: unknown[]): Declare => (title, ...rest) => rows.forEach((row, index) => {
      const values = rows.every(Array.isArray) ? row as unknown[] : [row];
      const shown = values.slice(0, title.match(/%[sdifjo]/g)?.length ?? 0);
      declare(`${format(title, ...shown)} (${index + 1})`, () => bodyIn(rest)(...values));
    }),
    skipIf: (isSkipped: unknown) => declarer(isSkipped ? () => {} : declare),
  });
}

async function runWithin(around: Group[], body: Body): Promise<void> {
  for (const group of around) for (const hook of group.once.splice(0)) await hook();
  cleanUps = around.flatMap(({ after }) => after);
  try {
    for (const hook of around.flatMap(({ before }) => before)) await hook();
    await body();
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

export const describe = declarer((title, body) => {
  const outer = groups;
  groups = [...outer, newGroup(title)];
  body();
  groups = outer;
});

export const it = declarer((title, body) => {
  const around = groups;
  const name = [...around.map((group) => group.title), title].join(' ').trim();
  tests.push({ file, name, run: () => runWithin(around, body) });
});

/** @alias */
export const test = it;
export const beforeAll = (hook: Body): unknown => groups.at(-1)?.once.push(hook);
export const beforeEach = (hook: Body): unknown => groups.at(-1)?.before.push(hook);
export const afterEach = (hook: Body): unknown => groups.at(-1)?.after.push(hook);
export const afterAll = (hook: Body): unknown => lastHooks.push(hook);
export const onTestFinished = (hook: Body): unknown => cleanUps.push(hook);

/** In place of the one in tools/firmware/compile.ts, for tests that have an entry file of their own. */
export async function compile(product: Product): Promise<{ release: Uint8Array }> {
  return { release: await compileProduct(product) };
}

export async function collect(path: string, url: string, compiler: typeof compileProduct): Promise<Test[]> {
  [file, groups, tests, compileProduct] = [path, [newGroup('')], [], compiler];
  await import(url);
  return tests;
}

export async function finish(): Promise<void> {
  for (const hook of lastHooks.splice(0).reverse()) await hook();
}
