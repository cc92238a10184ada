// Tests that need outside data or a Debian package are skipped, with one line, where that is absent.
// With ZBMS_NO_SKIP set, as in CI, its absence is a failure instead.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SHARED = process.env.ZBMS_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));

export const sharedPath = (relative: string) => join(SHARED, relative);

export function findProgram(name: string) {
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)).find(existsSync);
}

function isMissing(what: string, isPresent: boolean, tests: string) {
  if (isPresent) return false;
  if (process.env.ZBMS_NO_SKIP) throw new Error(`${tests} need ${what}, and no skip is allowed`);
  process.stderr.write(`skipped: ${tests} need ${what}\n`);
  return true;
}

/** For `describe.skipIf(lacksShared('the ERA cases'))`. */
export const lacksShared = (tests: string) => isMissing('../shared', existsSync(sharedPath('data')), tests);

export function lacksPrograms(tests: string, ...names: string[]) {
  const absent = names.filter((name) => !findProgram(name));
  return isMissing(absent.join(', '), absent.length === 0, tests);
}
