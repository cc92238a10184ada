// Compiles a product so that any one of its safeguards can be removed while it runs. A removed call still does all else
// that it did, such as changing the mode or writing the log: only the brake or the limit at its end is left out.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import ts from 'typescript';
import { filesBelow, writeIfChanged } from '../files.js';
import type { Product } from '../firmware/products.js';
import { COMMANDS, DESCENTS } from './commands.js';
import type { Firmware, Safeguard } from './find.js';

const PROBES = 'safeguard-probes.ts';
const FOLDER = 'build/safeguards';

/** Text to put in at a position of a file. */
type Insertion = [position: number, text: string];

const around = (node: ts.Node, before: string, after: string): Insertion[] =>
  [[node.getStart(), before], [node.end, after]];

function aroundCall({ node, name }: Safeguard, id: number): Insertion[] {
  const statement = ts.findAncestor(node, ts.isStatement) as ts.Statement;
  if (ts.isVariableStatement(statement)) return around(statement, `__enter(${id}); `, ' __leave();');
  if (ts.isExpressionStatement(statement)) return around(statement, `{ __enter(${id}); `, ' __leave(); }');
  if (!ts.isReturnStatement(statement)) throw new Error(`${name}: cannot be removed from this kind of statement`);
  // What follows the keyword becomes a statement of its own.
  return [...around(statement, `{ __enter(${id}); /* `, ' __leave(); return; }'), [statement.getStart() + 6, ' */']];
}

function insertionsFor(safeguard: Safeguard, id: number): Insertion[] {
  const { form, node } = safeguard;
  switch (form) {
    case 'call': return aroundCall(safeguard, id);
    case 'assignment': return around(node.parent, `{ if (!__skips(${id})) `, ' }');
    case 'verdict': return around(node, `(__acts(${id}) ? 0 : `, ')');
    case 'lesser': return around(node, `__limit(${id}, `, ')');
    case 'descents': return [[node.getStart() + 1, ` if (__acts(${id})) ${DESCENTS.change}`]];
  }
}

/** The text of each source, by its path. A safeguard's number is its index. */
export function instrument(firmware: Firmware, safeguards: readonly Safeguard[]): Map<string, string> {
  const edits = [
    ...safeguards.map((safeguard, id) => ({ node: safeguard.node, insertions: insertionsFor(safeguard, id) })),
    ...Object.entries(COMMANDS).map(([name, { prologue }]) => {
      const node = firmware.routineNamed(name).body;
      return { node, insertions: [[node.getStart() + 1, ` ${prologue}`]] satisfies Insertion[] };
    }),
  ];
  return new Map(firmware.sources.map((source) => [
    relative('.', source.fileName),
    edits.filter(({ node }) => node.getSourceFile() === source).flatMap(({ insertions }) => insertions)
      .sort((a, b) => a[0] - b[0])
      .reduceRight((text, [at, added]) => text.slice(0, at) + added + text.slice(at), source.text),
  ]));
}

/** As the build compiles it, but not optimised. It is kept until a source changes. */
export async function compile(
  { entry, constants = {} }: Product, texts: ReadonlyMap<string, string>, count: number,
): Promise<WebAssembly.Module> {
  const probes = readFileSync(new URL('probes.as', import.meta.url), 'utf8');
  const read = (file: string): string | null =>
    (file === PROBES ? probes : (texts.get(file) ?? (existsSync(file) ? readFileSync(file, 'utf8') : null)));
  const uses = Object.entries({ ...constants, SAFEGUARDS: count })
    .flatMap(([name, value]) => ['--use', `${name}=${value}`]);
  const options = [PROBES, entry, '--config', 'asconfig.json', ...uses, '-o', 'module.wasm'];
  const digest = createHash('sha256').update(JSON.stringify([options, probes, filesBelow('assembly').map(read)]));
  const path = `${FOLDER}/${digest.digest('hex').slice(0, 16)}.wasm`;
  if (!existsSync(path)) {
    const { default: asc } = await import('assemblyscript/asc');
    const { error, stderr } = await asc.main(options, {
      readFile: (name, folder) => read(relative('.', resolve(folder, name))),
      writeFile: (name, content) => void (name.endsWith('module.wasm') && writeIfChanged(path, content)),
    });
    if (error) throw new Error(`${entry} does not compile with removable safeguards\n${stderr.toString()}`);
  }
  return new WebAssembly.Module(readFileSync(path));
}
