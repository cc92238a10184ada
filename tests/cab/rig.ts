// A cab on free loopback ports, and the two kinds of peer that talk to it.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { parse } from 'yaml';
import { packagePath } from '../../host/files/paths.js';
import { loadScenario, parseScenario } from '../../host/input/load.js';
import { openCab, type OpenCab } from '../../host/jobs/cab/cab.js';
import type { Drive } from '../../host/jobs/cab/drive.js';
import { runScenario } from '../../host/jobs/run/run.js';

const brake = (deceleration_ms2: number) => ({ build_up_s: 1, deceleration_ms2 });

export const VEHICLE = {
  length_m: 50, max_speed_kmh: 80, traction: { acceleration_ms2: 1.2 },
  brake_models: [{ name: 'normal', emergency: brake(1.3), service: brake(1) },
    { name: 'weak', emergency: brake(1), service: brake(0.8) }],
};

export const LINE = {
  length_m: 6000,
  speed_limits: [{ from_m: 0, kmh: 40 }],
  signals: [{ name: 'A', at_m: 130 }, { name: 'B', at_m: 900 }, { name: 'C', at_m: 5500, aspect: 'stop' }],
};

/** Only a failing test waits this long. */
export const PATIENCE_MS = 90_000;

export const until = (read: () => unknown) => expect.poll(read, { timeout: PATIENCE_MS, interval: 20 });

export async function startCab(scenario: object = {}, on = 'node') {
  const parsed = parseScenario({ vehicle: VEHICLE, line: LINE, start: { at_m: 100 }, ...scenario });
  const cab = await openCab(parsed, { on, host: '127.0.0.1', port: 0, displayPort: 0 });
  onTestFinished(() => {
    cab.pacer.stop();
    return cab.closed;
  });
  const world = () => cab.pacer.drive.simulation.world;
  const events = () => world().events.map(({ event, reason }) => `${event} ${reason}`);
  return { ...cab, url: `http://127.0.0.1:${cab.web.port}`, world, events };
}

export const example = (name: string) => loadScenario(packagePath(`examples/${name}.yaml`));

/** Pauses the cab and runs it without waiting for the wall clock. */
export async function skipUntil({ pacer }: OpenCab, isThere: () => boolean) {
  const { drive } = pacer;
  const lastS = drive.timeS + 3600;
  pacer.isPaused = true;
  for (let cycle = 1; !isThere() && drive.timeS < lastS && drive.ending === undefined; cycle++) {
    await drive.cycle();
    // The displays must go on hearing from the cab.
    if (cycle % 500 === 0) await setImmediate();
  }
  expect(isThere()).toBe(true);
}

/** Stops the clock without a pause, which would also silence the page. */
export function freeze({ pacer }: OpenCab) {
  [pacer.rate, pacer.isPaused] = [0, false];
}

/** Stops the cab. Its saved drive must give the same frames. */
export async function expectReplay(cab) {
  cab.pacer.stop();
  await cab.closed;
  await expectSameFrames(cab.pacer.drive);
}

export async function expectSameFrames(drive: Drive) {
  const { world, moment } = drive.simulation;
  const { passed, events, digest, end } = await runScenario(parseScenario(parse(drive.toYaml())));
  expect({ passed, events, digest, end })
    .toEqual({ passed: true, events: world.events, digest: drive.digest.hex(), end: moment });
}

/** A display of the TCP interface, written from docs/cab.md. With a `side` it says hello. */
export async function attach({ display }: OpenCab, side?: string, more = {}) {
  const socket = connect(display).on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  const replies = [];
  createInterface({ input: socket }).on('line', (line) => replies.push(JSON.parse(line))).on('error', () => undefined);
  const send = (message: unknown) => void socket.write(`${JSON.stringify(message)}\n`);
  await once(socket, 'connect');
  if (side) {
    send({ type: 'hello', version: 1, cab: side, ...more });
    await until(() => replies.length).toBeGreaterThan(0);
  }
  return {
    socket, replies, send,
    state: () => replies.findLast(({ type }) => type === 'state'),
    errors: () => replies.filter(({ type }) => type === 'error').map(({ code }) => code),
    tap: (...keys: string[]) => keys.forEach((key) => [[key], []].forEach((held) => send({ type: 'keys', held }))),
  };
}

/** The page's own line, without a browser. */
export async function controls({ web }: OpenCab) {
  const socket = new WebSocket(`ws://127.0.0.1:${web.port}/controls`);
  onTestFinished(() => socket.terminate());
  const reports = [];
  socket.on('message', (data) => reports.push(JSON.parse(String(data))));
  await once(socket, 'open');
  const send = (command: unknown) => socket.send(JSON.stringify(command));
  return {
    socket, send,
    act: (action: object) => send({ type: 'act', action }),
    snapshot: () => reports.findLast(({ type }) => type === 'snapshot'),
    refusals: () => reports.filter(({ type }) => type === 'refusal').map(({ message }) => message),
  };
}
