// The boards' portable C, compiled for this machine under the sanitizers. The cases are in native/cases.c.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { readBoard } from '../../host/targets/boards/description.js';
import { descriptionHeader } from '../../host/targets/boards/generate.js';
import { commonSources, includeFlags } from '../../host/targets/boards/image.js';
import { scratch } from '../support/cli.js';
import { lacksPrograms } from '../support/needs.js';

const PROGRAM = packagePath('build/tests/board-cases');
const SOURCES = [
  'tests/boards/native/cases.c', 'tests/boards/native/desk.c', 'boards/common/flash_ram.c', 'boards/engines/heap.c',
];

describe.skipIf(lacksPrograms('the native board tests', 'gcc'))('the portable C', () => {
  beforeAll(() => {
    mkdirSync(packagePath('build/tests'), { recursive: true });
    execFileSync('gcc', [
      '-O1', '-g', '-fno-strict-aliasing', '-fsanitize=address,undefined', '-fno-sanitize-recover',
      '-Wall', '-Wextra', '-Werror', ...includeFlags(), `-I${packagePath('boards/engines')}`,
      ...commonSources(), ...SOURCES.map(packagePath), '-o', PROGRAM,
    ]);
  });

  // The least number of points follows from 600 bytes of content, a header of 24 and sectors of 1,024.
  it.each([
    ['runs on with the old configuration when the link is cut at any byte', 'link_cut_configuration', 600],
    ['runs on with the old module when the link is cut at any byte', 'link_cut_module', 600],
    ['has the old or the new configuration when power fails at any byte', 'power_cut_configuration', 1648],
    ['has the old or the new module when power fails at any byte', 'power_cut_module', 1648],
    ['brakes, and never takes an older configuration, if any stored byte decays', 'decay', 624],
    ['ignores a request with any bit flipped and answers the next', 'garbled_request', 176],
    ['keeps the last or the new persistent state when power fails at any byte', 'state_cut', 40 * 76],
    ['says when the journal of the persistent state is full, and has lost nothing', 'state_full', 6 + 13],
    ['leaves dispensable changes out rather than use up the journal\'s reserve', 'state_reserve', 300],
    ['keeps the state when power fails at any byte of a compaction', 'state_compaction_cut', 512 + 76 + 1024],
    ['runs on through a flood of dispensable changes, and stops when essential ones find no room', 'state_flood', 100],
    ['counts a wheel that rolls and rocks in both directions', 'wheel_walk', 5000],
    ['drops the outputs for a slow step, a stuck main loop, too many inputs and a malformed passage', 'guards', 4],
    ['keeps the blocks of its heap apart and gets all of it back', 'heap_churn', 20_000],
  ])('%s', (_, name, leastPoints) => {
    const env = { ASAN_OPTIONS: 'detect_leaks=0' };
    expect(Number(execFileSync(PROGRAM, [name], { encoding: 'utf8', env }))).toBeGreaterThanOrEqual(leastPoints);
  });

  it('sets up the STM32F405\'s clocks, and has the watchdog\'s long time in force before an erase', () => {
    const board = readBoard();
    const file = scratch({ 'description.h': descriptionHeader(board, false) });
    execFileSync('gcc', [
      '-O1', '-Wall', '-Wextra', '-Werror', ...includeFlags(), `-I${board.folder}`, `-I${file()}`,
      packagePath('tests/boards/native/clock-model.c'), '-o', file('model'),
    ]);
    expect(spawnSync(file('model'), { encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
  });
});
