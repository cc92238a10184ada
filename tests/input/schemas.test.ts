import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/files/paths.js';

const read = (path: string) => readFileSync(packagePath(path), 'utf8');

test.each(['vehicle', 'line', 'scenario'])('every key of a %s has its meaning for editors and the manual', (kind) => {
  const rows = read(`docs/keys/${kind}.md`).split('\n').filter((line) => line.startsWith('| `'));
  expect(rows.length).toBeGreaterThan(50);
  expect(rows.filter((row) => row.endsWith('|  |')), 'add .describe() to these keys').toEqual([]);
});

test('an editor takes a number for a name, as the reader does', () => {
  const { signals } = JSON.parse(read('schemas/line.schema.json')).properties;
  expect(signals.items.properties.name.type).toEqual(['string', 'number']);
});
