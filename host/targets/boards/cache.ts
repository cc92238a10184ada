// Build results, kept under a hash of all that they were made from. The package's own folder may be read-only.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';

const UNUSED_LIFETIME_MS = 14 * 24 * 3600 * 1000;
const ENTRY_NAME = /^[a-z]+-[0-9a-f]{20}(\.\w{6})?$/;

export type Ingredient = string | Uint8Array;

function cacheFolder(): string {
  return resolve(process.env.ZBMS_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'zbms'));
}

export function fingerprint(ingredients: readonly Ingredient[]): string {
  const hash = createHash('sha256');
  for (const ingredient of ingredients) hash.update(`${ingredient.length}:`).update(ingredient);
  return hash.digest('hex').slice(0, 20);
}

function removeUnused(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => ENTRY_NAME.test(entry))) {
    const usedMs = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - usedMs > UNUSED_LIFETIME_MS) rmSync(join(folder, name), { recursive: true, force: true });
  }
}

function makeDraft(entry: string): string {
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    removeUnused(cacheFolder());
    return mkdtempSync(`${entry}.`);
  } catch (cause) {
    throw new InputError(`${cacheFolder()} cannot be written; set ZBMS_CACHE to a folder that can`, { cause });
  }
}

function markUsed(entry: string): void {
  try {
    utimesSync(entry, new Date(), new Date());
  } catch {
    // A read-only cache still serves what it has.
  }
}

/** The folder that `make` fills. It appears whole or not at all, so builds may run side by side or be interrupted. */
export async function cached(
  kind: string, ingredients: readonly Ingredient[], make: (folder: string) => Promise<void>,
): Promise<string> {
  const entry = join(cacheFolder(), `${kind}-${fingerprint(ingredients)}`);
  if (existsSync(entry)) {
    markUsed(entry);
    return entry;
  }
  const draft = makeDraft(entry);
  try {
    await make(draft);
    renameSync(draft, entry);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(entry)) throw error;
  }
  return entry;
}
