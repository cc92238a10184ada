import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { Random } from '../../host/base/random.js';
import { Key } from '../../host/generated/frames.js';
import { parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { LINE, VEHICLE, attach, controls, startCab, until } from './rig.js';

async function occupiedCab() {
  const cab = await startCab();
  cab.pacer.drive.act({ cab: 'a' });
  const display = await attach(cab, 'a');
  // A unit that has been switched on holds its brakes for a moment.
  await until(display.state).toMatchObject({ text: 'b  1', lamps: ['enter'] });
  return { cab, display };
}

describe('the display interface', () => {
  it('[ZBMS-17.10.1.1] lets a display of its own start the unit over TCP', async () => {
    const { cab, display } = await occupiedCab();
    expect(display.replies[0]).toEqual({
      type: 'welcome', version: 1, system: 'zbms', cab: 'a',
      keys: ['test', 'reset', 'release', 'shunting', 'up', 'down', 'enter', 'acknowledge'],
    });
    await until(() => display.state())
      .toEqual({ type: 'state', active: true, mode: 'SB', text: 'b  1', lamps: ['enter'], sounds: [] });
    // All within one cycle: none of the taps may be lost.
    display.tap('up', 'enter', 'up', 'up', 'enter', 'enter', 'enter');
    await until(() => display.state().mode).toBe('SR');
    expect(cab.world().events.find(({ event, reason }) => event === 'driver' && reason === 'train-data').detail)
      .toBe(70);
  });

  it('reads a line that comes byte by byte and ends in CRLF, and repeats an unchanged state', async () => {
    const display = await attach(await startCab());
    display.socket.setNoDelay();
    for (const character of '{"type": "hello", "version": 1, "cab": "b"}\r\n') {
      display.socket.write(character);
      await sleep(1);
    }
    await until(() => display.replies.filter(({ mode }) => mode === 'SL').length).toBeGreaterThan(1);
  });

  it("[ZBMS-17.10.1.3] serves two displays, heeds the occupied cab's alone, and refuses a third", async () => {
    const { cab, display: a } = await occupiedCab();
    const b = await attach(cab, 'b');
    expect((await attach(cab, 'a')).errors()).toEqual(['cab-taken']);
    b.tap('test');
    a.tap('up');
    await until(() => a.state().text).toBe('b  2');
    await until(b.errors).toEqual(['not-active']);
    expect(b.state()).toMatchObject({ active: false, text: '    ', lamps: [], sounds: [] });

    cab.pacer.drive.act({ cab: 'b' });
    await until(() => b.state().text).toBe('b  1');
    a.tap('test');
    b.tap('shunting');
    await until(() => b.state().text).toBe('П 30');
    await until(a.errors).toEqual(['not-active']);
    expect(a.state()).toMatchObject({ active: false, text: '    ', lamps: [] });
    expect(cab.events()).not.toContain('emergency-brake brake-test');

    cab.pacer.drive.act({ fault: 'corrupt-frame' });
    for (const display of [a, b]) await until(() => display.state().text).toMatch(/^E4\d\d$/);
  });

  it('[ZBMS-17.10.1.2] checks every input: its form here, and in the firmware whether it is allowed', async () => {
    const { cab, display } = await occupiedCab();
    const malformed = [null, 7, [], {}, { type: 'keys' }, { type: 'keys', held: 'test' }, { type: 'keys', held: [1] },
      { type: 'keys', held: ['test'], cab: 'b' }, { type: 'hello', version: 1, cab: 'b' },
      { type: 'act', action: { lever: 1 } }];
    malformed.forEach(display.send);
    display.socket.write(Buffer.from([0xff, 0, 0x7b, 10]));
    for (const key of ['isolation', '__proto__', 'vigilance']) display.send({ type: 'keys', held: ['test', key] });
    await until(display.errors)
      .toEqual([...malformed.map(() => 'malformed'), 'malformed', ...Array(3).fill('unknown-key')]);
    expect(cab.pacer.drive.toYaml()).not.toContain('hold');

    display.send({ type: 'keys', held: ['test', 'enter'] });
    await until(() => display.state().text).toBe('E15 ');
    display.send({ type: 'keys', held: [] });
    display.tap('reset');
    await until(() => display.state().text).toBe('E13 ');
    expect(cab.events()).not.toContain('emergency-brake brake-test');
  });

  it('refuses presses that come faster than the unit takes them, and leaves no key down', async () => {
    const { cab, display } = await occupiedCab();
    cab.pacer.rate = 0.1;
    display.tap(...Array(60).fill('down'));
    await until(display.errors).toContain('busy');
    cab.pacer.rate = 10;
    await until(() => cab.pacer.drive.isInputWaiting).toBe(false);
    expect(cab.world().cabs.held).toEqual([0, 0]);
  });

  it.each([
    ['another version', '{"type":"hello","version":2,"cab":"a"}\n', 'version'],
    ['a third cab', '{"type":"hello","version":1,"cab":"c"}\n', 'no-hello'],
    ['keys first', '{"type":"keys","held":["test"]}\n', 'no-hello'],
    ['a web form', 'POST / HTTP/1.1\r\n\r\n{"type":"hello","version":1,"cab":"a"}\n', 'no-hello'],
    ['an endless line', 'x'.repeat(1025), 'too-long'],
    ['nothing', '', 'no-hello'],
  ])('drops a peer that opens with %s, and says why', async (_, opening, code) => {
    const peer = await attach(await startCab());
    peer.socket.write(opening);
    await until(() => peer.socket.destroyed).toBe(true);
    expect(peer.replies).toEqual([{ type: 'error', code, message: expect.any(String) }]);
  });

  it.each(['resets', 'closes', 'falls silent', 'is left'])('frees a key whose display %s', async (how) => {
    const { cab, display } = await occupiedCab();
    const [sentMs, sentS] = [performance.now(), cab.world().timeS];
    display.send({ type: 'keys', held: ['down'] });
    await until(() => cab.world().cabs.held).toEqual([Key.Down, 0]);
    if (how === 'resets') display.socket.resetAndDestroy();
    if (how === 'closes') display.socket.end();
    if (how === 'is left') cab.pacer.drive.act({ cab: 'b' });
    await until(() => cab.world().cabs.held).toEqual([0, 0]);
    // A slow machine makes the wall clock's time longer, and the drive's no longer.
    if (how === 'falls silent') expect(performance.now() - sentMs).toBeGreaterThan(2500);
    else expect(cab.world().timeS - sentS).toBeLessThan(2.5);
  });

  it('keeps a key down when it is the cab that was held up', async () => {
    const { cab, display } = await occupiedCab();
    display.send({ type: 'keys', held: ['down'] });
    await until(() => cab.world().cabs.held).toEqual([Key.Down, 0]);
    const heldS = cab.world().timeS;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3200);
    await until(() => cab.world().timeS).toBeGreaterThan(heldS + 0.5);
    expect(cab.world().cabs.held).toEqual([Key.Down, 0]);
  });

  it('[ZBMS-17.10.1.2] changes no frame for rubbish, floods, deaf readers and disconnects', async () => {
    const { cab, display } = await occupiedCab();
    const { drive } = cab.pacer;
    const page = await controls(cab);
    page.socket.pause();
    display.socket.pause();
    drive.act({ driver: 'careful' });
    cab.pacer.rate = 50;
    const random = new Random(1);
    for (let round = 0; round < 60; round++) {
      const peer = await attach(cab);
      if (round % 2 === 0) peer.send({ type: 'hello', version: 1, cab: 'b', replace: true });
      if (round % 3 === 0) peer.socket.write('{"type":"keys","held":["test"]}\n'.repeat(20_000));
      if (round % 3 === 1) peer.socket.write(Buffer.from(Array.from({ length: 50_000 }, () => random.word() & 255)));
      if (round % 5 === 0) peer.socket.resetAndDestroy();
      if (round % 7 === 0) peer.socket.pause();
      await sleep(10);
    }
    const flooder = await attach(cab, 'b', { replace: true });
    flooder.socket.write('{"type":"keys","held":[]}\n'.repeat(500));
    await until(flooder.errors).toEqual(['flood']);
    await until(() => cab.world().train.frontM).toBeGreaterThan(1000);
    cab.pacer.stop();
    await cab.closed;

    const saved = parse(drive.toYaml());
    expect(saved.events).toMatchObject([{ cab: 'a' }, { driver: 'careful' }, { note: 'end of the drive' }]);
    const calm = await runScenario(parseScenario({
      vehicle: VEHICLE, line: LINE, start: { at_m: 100 }, driver: 'absent', events: saved.events,
      max_time_s: drive.timeS,
    }));
    expect(calm.events.map(({ event }) => event)).not.toContain('fault');
    expect(drive.digest.hex()).toBe(calm.digest);
  });
});
