// `zbms init`: writes a vehicle, a line and a scenario to start from.
import { lstatSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { InputError } from '../base/errors.js';
import { plain } from '../base/text.js';
import { packagePath } from '../files/paths.js';
import { writeResultFile } from '../files/results.js';

const KINDS = ['vehicle', 'line', 'scenario'];

function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    // Any cause other than its absence is reported when the file is written.
    return false;
  }
}

/** The first line gives editors the schema for completion. */
function starter(kind: string, folder: string): string {
  const schema = encodeURI(relative(folder, packagePath(`schemas/${kind}.schema.json`)).replaceAll(sep, '/'));
  const text = readFileSync(new URL(`starter/${kind}.yaml`, import.meta.url), 'utf8');
  return `# yaml-language-server: $schema=${schema}\n${text}`;
}

export function init(folder: string): number {
  const pathOf = (kind: string): string => join(folder, `${kind}.yaml`);
  const taken = KINDS.map(pathOf).find(isTaken);
  if (taken !== undefined)
    throw new InputError(`${taken}: exists already, so nothing was written; name another folder`);
  for (const kind of KINDS) {
    writeResultFile(pathOf(kind), starter(kind, folder));
    console.log(plain(pathOf(kind)));
  }
  console.log('\nNext, in that folder: zbms run scenario.yaml --report report.html');
  return 0;
}
