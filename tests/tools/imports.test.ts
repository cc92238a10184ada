// Each rule on imports is shown to fail, on a small tree that breaks it.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { scratch } from '../support/cli.js';

/** From each file to what it imports. */
const SOUND = {
  'assembly/products/north.ts': ['../systems/north/unit', '../radio/call'],
  'assembly/systems/north/unit.ts': ['../../io/bits', '../../generated/north'],
  'assembly/systems/south/unit.ts': [],
  'assembly/radio/call.ts': [],
  'assembly/io/bits.ts': [],
  'assembly/generated/north.ts': [],
  'host/cli/main.ts': ['node:fs', '../systems/index.js'],
  'host/systems/index.ts': ['./north/index.js', './south/index.js'],
  'host/systems/north/index.ts': ['../shared/descriptor.js', '../../generated/north.js'],
  'host/systems/south/index.ts': [],
  'host/systems/shared/descriptor.ts': ['../../railway/line.js'],
  'host/railway/line.ts': [],
  'host/generated/north.ts': [],
};

/** The rule, a file that breaks it, and the import by which it does. */
const BREACHES = [
  ['layers', 'host/railway/up.ts', '../cli/main.js'],
  ['layers', 'assembly/io/up.ts', '../radio/call'],
  ['layers', 'assembly/systems/south/beside.ts', '../../radio/call'],
  ['folder-without-layer', 'host/index.ts', './new/thing.js'],
  ['file-circle', 'host/base/a.ts', './b.js'],
  ['file-circle', 'assembly/odometry/a.ts', './b'],
  ['folder-circle', 'host/targets/parent.ts', './link/leaf.js'],
  ['unresolved', 'host/cli/lost.ts', './absent.js'],
  ['firmware-alone', 'assembly/io/borrowed.ts', '../../host/generated/frames.js'],
  ['host-alone', 'host/simulator/borrowed.ts', '../../assembly/io/bits.js'],
  ['no-node-in-browser', 'host/systems/north/file.ts', 'node:fs'],
  ['no-node-in-browser', 'host/protocol/file.ts', 'zlib'],
  ['driver-without-second-sight', 'host/systems/north/driver/peek.ts', '../index.js'],
  ['systems-apart', 'host/systems/south/neighbour.ts', '../north/index.js'],
  ['systems-apart', 'assembly/systems/south/neighbour.ts', '../../generated/north'],
  ['no-particular-system', 'host/jobs/north.ts', '../systems/north/index.js'],
  ['no-particular-system', 'host/judge/north.ts', '../generated/north.js'],
  ['no-particular-system', 'assembly/unit/north.ts', '../generated/north'],
];

const ACCOMPLICES = {
  'host/new/thing.ts': [],
  'host/generated/frames.ts': [],
  'host/base/b.ts': ['./a.js'],
  'assembly/odometry/b.ts': ['./a'],
  'host/targets/leaf.ts': [],
  'host/targets/link/leaf.ts': [],
  'host/targets/link/child.ts': ['../leaf.js'],
};

/** Every import is one of types alone, the kind that is easiest to overlook. */
function check(tree: Record<string, string[]>) {
  const path = scratch(Object.fromEntries(Object.entries(tree).map(([file, imports]) =>
    [file, imports.map((from, index) => `import type { T as T${index} } from '${from}';\n`).join('')])));
  const args = ['--import', pathToFileURL(packagePath('tools/typescript.js')).href, packagePath('tools/imports.ts')];
  return spawnSync(process.execPath, args, { cwd: path(), encoding: 'utf8' });
}

it('passes a tree that keeps the rules', () => {
  expect(check(SOUND)).toMatchObject({ status: 0, stdout: '14 modules, 0 problems with imports\n' });
});

it('names each broken rule with the file that breaks it', () => {
  const breaches = Object.fromEntries(BREACHES.map(([, file, from]) => [file, [from]]));
  const { status, stdout } = check({ ...SOUND, ...ACCOMPLICES, ...breaches });
  const problems = stdout.split(/\n(?! )/);
  const unnoticed = BREACHES.filter(([rule, file]) =>
    !problems.some((problem) => problem.startsWith(`${rule}: `) && problem.includes(`${file} →`)));
  expect({ status, unnoticed }).toEqual({ status: 1, unnoticed: [] });
});

it.each([
  ['host/simulator/a.ts', 'Buffer.alloc(1)', ['no-restricted-globals']],
  ['host/cli/a.ts', 'Buffer.alloc(1)', []],
  ['host/simulator/a.ts', "scenario.system === 'zbms'", ['no-restricted-syntax']],
  ['host/systems/shared/a.ts', "system !== 'etcs'", ['no-restricted-syntax']],
  ['host/systems/italy/a.ts', "scenario.system === 'ssc'", []],
])('ESLint on %s with %s reports %j', async (filePath, code, rules) => {
  const [{ messages }] = await new ESLint({ cwd: packagePath('') }).lintText(`export default ${code};\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(rules);
});
