// Programs and scripts that were written against the release keep working.
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { lacksEmulator } from '../boards/support.js';
import { zbms } from '../support/cli.js';
import { keysOf, optionsOf } from './shapes.js';
import { stored, storedJson } from './stored.js';

const missingFrom = (now: string[], then: string[]) => then.filter((line) => !now.includes(line));

function node(...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: packagePath(''), encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

it('compiles a strictly typed program against the package\'s declarations, and runs it', () => {
  const tsc = packagePath('node_modules/typescript/bin/tsc');
  node(tsc, '-p', 'tsconfig.types.json');
  // Inside the package, its own name leads to its entry.
  node(tsc, '--ignoreConfig', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node',
    '--skipLibCheck', '--rootDir', stored(), '--outDir', 'build/tests/release', stored('program.ts'));
  const [telegram] = Object.keys(storedJson('telegrams'));
  expect(JSON.parse(node('build/tests/release/program.js', stored('inputs'), telegram))).toEqual(storedJson('program'));
});

describe('the commands', () => {
  it.each(Object.entries(storedJson('options')))('zbms %s has its options, choices and defaults', (command, then) => {
    expect(missingFrom(optionsOf(zbms(...command.split(' ').filter(Boolean), '--help').stdout), then)).toEqual([]);
  });

  const hasEmulator = !lacksEmulator('the keys of the board commands');
  const commands = Object.entries(storedJson('commands'))
    .filter(([line]) => hasEmulator || !/board|emulator/.test(line));

  it.each(commands)('zbms %s --json prints its keys', (line, then) => {
    const args = line.split(' ').map((word) => (word.startsWith('inputs/') ? stored(word) : word));
    const { status, stdout, stderr } = zbms(...args, '--json');
    expect(status, stderr).toBe(0);
    expect(missingFrom(keysOf(JSON.parse(stdout)), then)).toEqual([]);
  });
});
