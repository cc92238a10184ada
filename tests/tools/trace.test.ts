import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { findGaps, findUnwatched, matrixPage } from '../../tools/trace/matrix.js';
import { scratch } from '../support/cli.js';

const requirement = (id, kind = 'on-board', more = {}) => ({ id, clause: '1', text: 'Brakes | stops', kind, ...more });
const list = (...requirements) => ({ name: 'demo', standard: 'Demo 1.0', title: 'Demo', requirements });
const claim = (id, status = 'passed', title = 'brakes') => ({ id, file: 'tests/a.test.ts', title, status });

describe('gaps in a trace matrix', () => {
  it.each([
    ['a passing test', [requirement('D-1')], [claim('D-1')], []],
    ['no test', [requirement('D-1')], [], ['D-1 has no passing test']],
    ['a skipped test', [requirement('D-1')], [claim('D-1', 'skipped')], ['D-1 has no passing test']],
    ['an excuse on board', [requirement('D-1', 'on-board', { reason: 'Hard' })], [], ['D-1 has no passing test']],
    ['a failure beside a pass', [requirement('D-1')], [claim('D-1'), claim('D-1', 'failed')],
      ['D-1 has no passing test', 'tests/a.test.ts: failed: brakes']],
    ['hardware with a reason', [requirement('D-1', 'hardware', { reason: 'A cable' })], [], []],
    ['hardware without one', [requirement('D-1', 'hardware')], [], ['D-1 has neither a passing test nor a reason']],
    [
      'an unknown tag',
      [requirement('D-1')],
      [claim('D-1'), claim('D-2')],
      ['tests/a.test.ts: [D-2] names no requirement'],
    ],
    ['one identifier twice', [requirement('D-1'), requirement('D-1')], [claim('D-1')], ['D-1 is listed twice']],
  ])('with %s', (_, requirements, claims, gaps) => {
    expect(findGaps([list(...requirements)], claims)).toEqual(gaps);
  });
});

describe('a requirement that commands a brake', () => {
  it.each([
    ['a duty', { duty: 'trip' }, []],
    ['a reason for none', { no_duty: 'It cannot be seen' }, []],
    ['neither', {}, ['D-1 names no duty, and no reason for none']],
    ['it in the reading', { text: 'Reacts', reading: 'It trips' }, ['D-1 names no duty, and no reason for none']],
    ['both', { duty: 'trip', no_duty: 'Hard' }, ['D-1 has both duty and no_duty']],
    ['a duty that does not exist', { duty: ['trip', 'trap'] }, ['D-1: no duty is named trap']],
    ['no word of a brake after all', { text: 'Shows a lamp' }, []],
  ])('with %s', (_, keys, gaps) => {
    expect(findUnwatched([list(requirement('D-1', 'on-board', keys))], new Set(['trip']))).toEqual(gaps);
  });

  it('shows its duties on the page', () => {
    const page = matrixPage(list(requirement('D-1', 'on-board', { duty: ['trip', 'trap'] })), []);
    expect(page).toContain('| **none** | `trip`, `trap` |');
  });
});

it('a matrix page does not change with the titles or the number of tests in a file', () => {
  const demo = list(requirement('D-1', 'on-board', { reading: 'At once' }), requirement('D-2'));
  const page = matrixPage(demo, [claim('D-1')]);
  expect(page).toContain('| D-1 | 1 | Brakes \\| stops | on-board | [a](../../tests/a.test.ts) |');
  expect(page).toContain('| D-2 | 1 | Brakes \\| stops | on-board | **none** |');
  expect(page).toContain('| on-board | 2 | 1 |');
  expect(page).toContain('| D-1 | At once |');
  expect(matrixPage(demo, [claim('D-1', 'passed', 'one'), claim('D-1', 'passed', 'two')])).toBe(page);
});

it('npm run trace writes the pages, and with --check fails while one is missing or stale', () => {
  const assertionResults = [{ fullName: `brakes [${'DEMO'}-1.10]`, status: 'passed' }];
  const path = scratch({
    'requirements/demo.yaml':
      'standard: S\ntitle: T\nrequirements: [{ id: DEMO-1.10, clause: 1.10, text: X, kind: on-board }]',
    'build/test-results/host.json': JSON.stringify({ testResults: [{ name: 'tests/a.test.ts', assertionResults }] }),
  });
  const loader = pathToFileURL(packagePath('tools/typescript.js')).href;
  const trace = (...args) =>
    spawnSync(process.execPath, ['--import', loader, packagePath('tools/trace/index.ts'), ...args], { cwd: path() })
      .status;
  expect([trace('--check'), trace(), trace('--check')]).toEqual([1, 0, 0]);
  expect(readFileSync(path('docs/trace/demo.md'), 'utf8')).toContain('| DEMO-1.10 | 1.10 | X |');
  writeFileSync(path('docs/trace/demo.md'), 'edited');
  expect(trace('--check')).toBe(1);
});
