// The files of the release; see stored/README.md.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../host/files/paths.js';

export const stored = (name = '') => packagePath(`tests/release/stored/${name}`);
export const storedJson = (name: string) => JSON.parse(readFileSync(stored(`${name}.json`), 'utf8'));
