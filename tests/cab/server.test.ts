import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { parse } from 'yaml';
import { packagePath } from '../../host/files/paths.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksPrograms } from '../support/needs.js';
import { LINE, attach, controls, expectReplay, startCab, until } from './rig.js';

const FREE_PORTS = ['--port', '0', '--display-port', '0'];

async function startCommand(args: string[], options = {}) {
  const child = spawn(process.execPath, [packagePath('bin/zbms.js'), 'cab', ...FREE_PORTS, ...args], options);
  onTestFinished(() => void child.kill('SIGKILL'));
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  await until(() => printed).toContain('Ctrl+C');
  return { child, printed: () => printed, url: /http:\S+/.exec(printed)[0] };
}

async function statusOf({ web }, path: string, headers = {}, method = 'GET') {
  const [response] = await once(request({ ...web, path, headers, method }).end(), 'response');
  response.resume();
  return response.statusCode;
}

describe('zbms cab', () => {
  it.each(['SIGINT', 'SIGTERM'])('serves the example on loopback, and ends cleanly on %s', async (signal) => {
    const { child, printed, url } = await startCommand(['--no-open'], { cwd: scratch()() });
    expect(printed())
      .toMatch(/^cab +http:\/\/127\.0\.0\.1:\d+\/\n[^]*display +tcp:\/\/127\.0\.0\.1:\d+\nCtrl\+C ends it\.\n$/);
    expect(await (await fetch(url)).text()).toContain('main.js');
    await once(new WebSocket(`${url}display`).on('error', () => undefined), 'open');
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it.skipIf(process.platform !== 'linux')('opens a browser, or says that it cannot', async () => {
    const path = scratch({ 'with/xdg-open': '#!/bin/sh\necho "$1" > "$0.log"\n' });
    chmodSync(path('with/xdg-open'), 0o755);
    const { url } = await startCommand([], { env: { PATH: path('with') } });
    await until(() => existsSync(path('with/xdg-open.log')) && readFileSync(path('with/xdg-open.log'), 'utf8'))
      .toBe(`${url}\n`);
    await until((await startCommand([], { env: { PATH: path() } })).printed).toContain('no browser could be started');
  });

  it('names a port that is in use, and other bad input', async () => {
    const { web: { port } } = await startCab();
    for (const [args, message] of [
      [['--port', `${port}`], `port ${port} is in use; choose another with --port`],
      [['--display-port', `${port}`], `port ${port} is in use; choose another with --display-port`],
      [['--port', '70000'], '--port'],
      [['--on', 'abacus'], 'unknown target "abacus"'],
      [['absent.yaml'], 'absent.yaml'],
    ] as const) {
      expect(zbms('cab', '--no-open', ...FREE_PORTS, ...args))
        .toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    }
  });
});

describe('the web server', () => {
  it('refuses foreign hosts and origins, and serves only its own files', async () => {
    const cab = await startCab();
    const { port } = cab.web;
    const foreign = [
      { host: `other.invalid:${port}` }, { host: `localhost.other.invalid:${port}` },
      { origin: 'http://other.invalid' },
      { origin: 'null' }, { origin: `http://127.0.0.1:${port + 1}` },
      { host: `other.invalid:${port}`, origin: `http://other.invalid:${port}` },
    ];
    for (const headers of foreign) {
      for (const path of ['/', '/drive.yaml']) expect(await statusOf(cab, path, headers)).toBe(403);
      for (const path of ['/controls', '/display']) {
        expect((await once(new WebSocket(`${cab.url}${path}`, { headers }), 'error'))[0].message).toContain('403');
      }
    }
    expect(await statusOf(cab, '/driver', { host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
    for (const path of ['/../web.js', '/%2e%2e/web.js', '//', '/%']) expect(await statusOf(cab, path)).toBe(404);
    expect(await statusOf(cab, '/', {}, 'POST')).toBe(405);
    expect((await fetch(cab.url)).headers.get('content-security-policy')).toContain("default-src 'self'");
  });

  it('refuses commands that a scenario could not hold, and drops a page that floods', async () => {
    const cab = await startCab();
    const page = await controls(cab);
    const actions = [{ lever: 2 }, {}, { press: 'test' }, { hold: ['test'] }, { at_m: 5, lever: 0 }, { fault: 'slip' },
      { signal: 'Z', aspect: 'stop' }, { radio: 'emergency-call' }];
    const texts = [...actions.map((action) => JSON.stringify({ type: 'act', action })), '{', 'null',
      '{"type":"pace","rate":1e9,"isPaused":false}'];
    for (const [index, text] of texts.entries()) {
      page.socket.send(text);
      await until(page.refusals).toHaveLength(index + 1);
    }
    expect(parse(cab.pacer.drive.toYaml()).events).toHaveLength(1);
    for (let count = 0; count < 1000; count++) page.socket.send('{');
    await once(page.socket, 'close');
    await until((await controls(cab)).snapshot).toMatchObject({ mode: 'SL' });
  });
});

describe('a drive', () => {
  it('never runs ahead of the wall clock, stands still in a pause, and takes inputs there', async () => {
    const startMs = performance.now();
    const cab = await startCab();
    const page = await controls(cab);
    await until(() => page.snapshot()?.timeS).toBeGreaterThan(0.5);
    expect(cab.world().timeS).toBeLessThan((performance.now() - startMs) / 1000 + 0.03);
    page.send({ type: 'pace', rate: 1, isPaused: true });
    await until(() => page.snapshot().isPaused).toBe(true);
    const { timeS } = page.snapshot();
    await sleep(200);
    page.act({ signal: 'B', aspect: 'dark' });
    await until(() => page.snapshot().signals[1].aspect).toBe('dark');
    expect(page.snapshot().timeS).toBeCloseTo(timeS + 0.02, 6);
  });

  it("keeps the scenario's signals and faults, but not its driver, and replays after a restart", async () => {
    const cab = await startCab({
      line: { ...LINE, length_m: 1200, signals: LINE.signals.slice(0, 2) },
      events: [{ at_s: 0.1, driver: 'heedless', cab: 'b' }, { after_s: 0.1, signal: 'B', aspect: 'auxiliary' }],
    });
    const [page, display] = [await controls(cab), await attach(cab, 'a')];
    await until(page.snapshot).toMatchObject({ cab: 'none', driver: 'absent', signals: [{}, { aspect: 'auxiliary' }] });
    page.act({ fault: 'corrupt-frame' });
    await until(() => display.state().mode).toBe('SF');
    page.send({ type: 'restart' });
    await until(() => display.state().mode).toBe('SL');

    [{ fault: 'cycle-jitter', percent: 10 }, { fault: 'bit-errors', bits: 3 }, { cab: 'a' }].forEach(page.act);
    await until(() => display.state().text).toBe('b  1');
    display.tap('enter', 'enter', 'enter', 'enter');
    await until(() => display.state().mode).toBe('SR');
    page.act({ driver: 'careful' });
    page.send({ type: 'pace', rate: 100, isPaused: false });
    await until(() => page.snapshot().ending).toBe('The train has reached the end of the line');
    await expectReplay(cab);
  });

  it.skipIf(lacksPrograms('the cab on the emulator', 'qemu-system-arm', 'arm-none-eabi-gcc'))(
    'runs on the emulator with live curves, and replays in Node', async () => {
      const cab = await startCab({}, 'emulator');
      const page = await controls(cab);
      for (const action of [{ cab: 'a' }, { driver: 'careful' }]) page.act(action);
      page.send({ type: 'pace', rate: 20, isPaused: false });
      // The line's 40 km/h with the default tolerances.
      await until(() => page.snapshot()?.now.curvesKmh).toEqual([40, 44, 46, 48]);
      await expectReplay(cab);
    });
});
