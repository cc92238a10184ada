// Installs the package outside the checkout, as users do, and follows the first steps of the manual there.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { lacksPrograms } from '../support/needs.js';

const NOT_SOURCE = /^(\.git|node_modules|build|dist|coverage)$|(^|\/)generated$|\.tgz$/;

/** Without the checkout's tools and the settings that npm hands to its scripts. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|ZBMS_)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false', npm_config_loglevel: 'error',
};

const PROGRAM = `
import { Contact, Firmware, loadScenario, runScenario, type ScenarioResult } from 'zbms-onboard';
const scenario = loadScenario('start/scenario.yaml');
const result: ScenarioResult = await runScenario(scenario);
const mode: string = new Firmware(scenario.vehicle).step({ timeUs: 0, contacts: Contact.CabA }).mode;
// @ts-expect-error The types are real ones, not any.
const wrong: string = scenario.vehicle.length_m;
// Each system's keys are among the types.
const systems: (typeof scenario.system)[] = ['zbms', 'etcs', 'scmt', 'ssc'];
const parts: object[] = [scenario.vehicle.zbms, scenario.line.etcs, scenario.vehicle.italy];
console.log(result.passed, mode, wrong);
`;

/** Fails with all that the program printed. */
async function run(cwd: string, program: string, ...args: string[]) {
  // With a cache of its own, a board build must find everything in the package.
  const env = { ...USER_ENV, ZBMS_CACHE: join(cwd, 'cache') };
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** Packing rebuilds dist/, which other tests are using, so it is done in a copy. */
function copyOfSources(folder: string) {
  const root = packagePath('');
  cpSync(root, folder, { recursive: true, filter: (path) => !NOT_SOURCE.test(relative(root, path)) });
}

const SOURCES = {
  async 'npm pack'(folder: string) {
    symlinkSync(packagePath('node_modules'), join(folder, 'node_modules'));
    // The git install builds the firmware from nothing; here what is up to date is reused.
    const built = existsSync(packagePath('build')) ? readdirSync(packagePath('build')) : [];
    for (const name of built.filter((entry) => /^(stamps|named)$|\.wasm$/.test(entry))) {
      cpSync(packagePath(`build/${name}`), join(folder, 'build', name), { recursive: true });
    }
    await run(folder, 'npm', 'pack');
    return join(folder, readdirSync(folder).find((name) => name.endsWith('.tgz'))!);
  },
  async 'a git URL'(folder: string) {
    const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
    await run(folder, 'git', 'init', '--quiet');
    await run(folder, 'git', 'add', '--all');
    await run(folder, 'git', ...author, 'commit', '--quiet', '--no-gpg-sign', '--message', 'Test');
    return `git+file://${folder}`;
  },
};

const lacksCompilers = lacksPrograms('the board builds of the installed package', 'arm-none-eabi-gcc', 'wasm2c');

describe.concurrent.each(Object.entries(SOURCES))('installed from %s', (_, source) => {
  let folder: string;
  let project: string;
  const zbms = (...args: string[]) => run(project, join(project, 'node_modules/.bin/zbms'), ...args);

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'zbms-install-'));
    project = join(folder, 'my project');
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    copyOfSources(join(folder, 'source'));
    await run(project, 'npm', 'install', await source(join(folder, 'source')));
    rmSync(join(folder, 'source'), { recursive: true });
    await zbms('init', 'start');
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test('the starter scenario passes with a report, and its line passes the check', async ({ expect }) => {
    const [vehicle, line] = [['--vehicle', 'start/vehicle.yaml'], 'start/line.yaml'];
    expect(await zbms('run', 'start', '--report', 'report.html')).toMatch(/passed\nreport.html\n$/);
    expect(await zbms('curves', ...vehicle, '--line', line, '--target-m', '2600')).toContain('braking_m');
    expect(await zbms('check', line, ...vehicle)).toContain('nothing unsafe');
  });

  test('it has the firmware of the other systems, and the schemas', async ({ expect }) => {
    const examples = ['etcs/level-1-stop', 'italy/ssc', 'radio/number-taken']
      .map((name) => `node_modules/zbms-onboard/examples/${name}.yaml`);
    expect(await zbms('run', ...examples)).toContain('3 passed');
    const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(project, 'start/line.yaml'), 'utf8'))!;
    expect(readFileSync(join(project, 'start', decodeURI(schema)), 'utf8')).toContain('"gradients"');
  });

  test('the cab serves its page', async ({ expect, onTestFinished }) => {
    const args = ['cab', '--no-open', '--port', '0', '--display-port', '0'];
    const cab = spawn(join(project, 'node_modules/.bin/zbms'), args, { cwd: project, env: USER_ENV });
    onTestFinished(() => void cab.kill());
    // A cab that fails to start prints nothing here, and says why on standard error.
    const [printed] = await Promise.race([once(cab.stdout, 'data'), once(cab.stderr, 'data')]);
    expect(String(printed)).toMatch(/^cab +http:/);
    const [url] = /http:\S+/.exec(String(printed))!;
    for (const file of ['', 'main.js', 'desk.css', 'drive.yaml']) expect((await fetch(url + file)).status).toBe(200);
  });

  test.skipIf(lacksCompilers)("it builds a board's image", async ({ expect }) => {
    await zbms('board', 'build', '--out', 'image');
    const image = readdirSync(join(project, 'image')).find((name) => name.endsWith('.bin'))!;
    // A Cortex-M image opens with its stack pointer, and then its reset vector in the flash memory.
    expect(readFileSync(join(project, 'image', image)).readUInt32LE(4) >>> 24).toBe(0x08);
  });

  test('a strict TypeScript program compiles against the entry and runs', async ({ expect }) => {
    writeFileSync(join(project, 'program.ts'), PROGRAM);
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--skipLibCheck'];
    await run(project, process.execPath, packagePath('node_modules/typescript/bin/tsc'), ...options, 'program.ts');
    expect(await run(project, process.execPath, 'program.js')).toMatch(/^true S[BL] 40\n$/);
  });
});
