// Finds and reads the scenarios among the files and folders that a command is given.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import type { Scenario } from '../railway/scenario.js';
import { readDocument } from './load.js';
import { kindOf, scenarioFrom } from './model.js';
import { child, type Tree } from './tree.js';

export type Found = { file: string; scenario: Scenario } | { file: string; error: InputError };

const byName = new Intl.Collator('en', { numeric: true }).compare;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a file names the cause.
    return false;
  }
}

function documentsBelow(folder: string): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (cause) {
    throw new InputError(`${folder}: cannot be read: ${(cause as Error).message}`, { cause });
  }
  return entries.filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => byName(a.name, b.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return documentsBelow(path);
      return /\.(ya?ml|json)$/i.test(entry.name) ? [path] : [];
    });
}

/** A scenario with a misspelt key is still one: it must be reported, not passed over. */
const isScenario = (tree: Tree): boolean => ['vehicle', 'line', 'expect'].some((key) => child(tree, key)) ||
  (kindOf(tree) === 'scenario' && !child(tree, 'digest'));

function read(file: string, opened: Set<string>, isWanted: (tree: Tree) => boolean): Found[] {
  try {
    const tree = readDocument(file, opened);
    return isWanted(tree) ? [{ file, scenario: scenarioFrom(tree) }] : [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ file, error }];
  }
}

/** Adds the real path of every file that is read to `opened`. */
export function findScenarios(paths: readonly string[], opened = new Set<string>()): Found[] {
  return paths.flatMap((path) => {
    if (!isFolder(path)) return read(path, opened, () => true);
    const found = documentsBelow(path).flatMap((file) => read(file, opened, isScenario));
    return found.length > 0 ? found : [{ file: path, error: new InputError(`${path}: has no scenario file`) }];
  });
}
