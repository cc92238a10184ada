// Installs the package outside the checkout, as users do, and follows the first steps of the manual there.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../host/paths.js';

const INSTALL_TIMEOUT_MS = 600_000;
const NOT_SOURCE = /^(\.git|node_modules|build|dist|coverage)$|(^|\/)generated$|\.tgz$/;

/** Without the checkout's tools and the settings that npm hands to its scripts. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|ZBMS_)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
};

const PROGRAM = `
import { Contact, Firmware, loadScenario, runScenario, type ScenarioResult } from 'zbms-onboard';
const scenario = loadScenario('start/scenario.yaml');
const result: ScenarioResult = await runScenario(scenario);
const mode: string = new Firmware(scenario.vehicle).step({ timeUs: 0, contacts: Contact.CabA }).mode;
// @ts-expect-error The types are real ones, not any.
const wrong: string = scenario.vehicle.length_m;
console.log(result.passed, mode, wrong);
`;

function run(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env: USER_ENV, encoding: 'utf8' });
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Packing rebuilds dist/, which other tests are using, so it is done in a copy. */
function copyOfSources(folder: string) {
  const root = packagePath('');
  cpSync(root, folder, { recursive: true, filter: (path) => !NOT_SOURCE.test(relative(root, path)) });
}

const SOURCES = {
  'npm pack'(folder: string) {
    copyOfSources(folder);
    symlinkSync(packagePath('node_modules'), join(folder, 'node_modules'));
    // The git install below builds the firmware from nothing; here what is up to date is reused.
    const built = readdirSync(packagePath('build')).filter((name) => /^(stamps|named)$|\.wasm$/.test(name));
    for (const name of built) cpSync(packagePath(`build/${name}`), join(folder, 'build', name), { recursive: true });
    run(folder, 'npm', 'pack');
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
    );
  },
  'a git URL'(folder: string) {
    copyOfSources(folder);
    const git = (...args: string[]) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd: folder });
    git('init', '--quiet');
    git('add', '--all');
    git('commit', '--quiet', '--no-gpg-sign', '--message', 'Test');
    return `git+file://${folder}`;
  },
};

describe.each(Object.entries(SOURCES))('installed from %s', (_, source) => {
  let folder: string;
  let project: string;
  const zbms = (...args: string[]) => run(project, join(project, 'node_modules/.bin/zbms'), ...args);

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'zbms-install-'));
    project = join(folder, 'my project');
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source(join(folder, 'source')));
    rmSync(join(folder, 'source'), { recursive: true });
    zbms('init', 'start');
  }, INSTALL_TIMEOUT_MS);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test('the starter scenario passes and gives a report', () => {
    expect(zbms('run', 'start', '--report', 'report.html')).toMatch(/passed\nreport.html\n$/);
    expect(
      zbms('curves', '--vehicle', 'start/vehicle.yaml', '--line', 'start/line.yaml', '--target-m', '2600'),
    ).toContain('braking_m');
  });

  test('the cab serves its page', async () => {
    const args = ['cab', '--no-open', '--port', '0', '--display-port', '0'];
    const cab = spawn(join(project, 'node_modules/.bin/zbms'), args, { cwd: project, env: USER_ENV });
    onTestFinished(() => void cab.kill());
    const [url] = /http:\S+/.exec(String(await once(cab.stdout, 'data')))!;
    for (const file of ['', 'main.js', 'desk.css', 'drive.yaml']) expect((await fetch(url + file)).status).toBe(200);
  });

  test('it has the schemas, and the board sources with their generated headers', () => {
    const paths = [
      'schemas/line.schema.json',
      'boards/common/shell.c',
      'boards/generated/frames.h',
      'build/named/zbms.wasm',
    ];
    expect(paths.filter((path) => !existsSync(join(project, 'node_modules/zbms-onboard', path)))).toEqual([]);
  });

  test('a strict TypeScript program compiles against the entry and runs', () => {
    writeFileSync(join(project, 'program.ts'), PROGRAM);
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--skipLibCheck'];
    run(project, process.execPath, packagePath('node_modules/typescript/bin/tsc'), ...options, 'program.ts');
    expect(run(project, process.execPath, 'program.js')).toMatch(/^true S[BL] 40\n$/);
  });
});
