// `--modem` through the real serial library, on a pseudo-terminal whose other end this test plays.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseScenario } from '../../host/input/load.js';
import { runWithModem } from '../../host/jobs/run/serial-modem.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksPrograms } from '../support/needs.js';
import { LINE, VEHICLE } from './rig.js';

/** Prints the terminal's name, and then copies between it and its own standard streams. */
const PTY = `
import os, select, tty
master, slave = os.openpty()
tty.setraw(slave)
os.write(2, os.ttyname(slave).encode())
while True:
    for source in select.select([0, master], [], [])[0]:
        data = os.read(source, 1024)
        if not data: raise SystemExit
        os.write(master if source == 0 else 1, data)
`;

const scenarioWith = (events, radio?) =>
  scratch({ 's.json': JSON.stringify({ vehicle: { ...VEHICLE, radio }, line: LINE, max_time_s: 0.3, events }) })(
    's.json');

async function modemOnPty(answer) {
  const pty = spawn('python3', ['-c', PTY]);
  onTestFinished(() => { pty.kill(); });
  // The radio's last command can arrive after the test has ended the terminal.
  pty.stdin.on('error', (error) => expect(error).toMatchObject({ code: 'EPIPE' }));
  let received = '';
  pty.stdout.on('data', (bytes) => {
    const commands = (received + bytes).split('\r');
    received = commands.pop()!;
    for (const command of commands) pty.stdin.write(`\r\n${answer(command)}\r\n`);
  });
  return String((await once(pty.stderr, 'data'))[0]);
}

describe.skipIf(lacksPrograms('the tests of a modem on a port', 'python3'))('a modem on a port', () => {
  it('registers the number and joins a call', async () => {
    const port = await modemOnPty((command) => {
      if (command === 'AT+CREG?') return '+CREG: 1,1\r\nOK';
      return command === 'AT+CUSD=1,"**214*20045601***#"'
        ? 'OK\r\n+CUSD: 0,"01",15\r\n+CRING: VGC 00042,299,0,0' : 'OK';
    });
    let events = [];
    // The run is in real time, so it is ended here and not by a time that a busy machine may miss.
    const onCycle = ({ world }) => {
      events = world.events;
      if (events.at(-1)?.reason === 'emergency-call-joined') throw new Error('joined');
    };
    const scenario = parseScenario({ vehicle: VEHICLE, line: LINE, max_time_s: 60 });
    await expect(runWithModem(scenario, port, 'node', [{ onCycle }])).rejects.toThrow('joined');
    expect(events).toEqual(expect.arrayContaining([
      expect.objectContaining({ reason: 'registered', detail: 456 }),
      expect.objectContaining({ reason: 'emergency-call-joined', detail: 42 }),
    ]));
  });

  it('is named by zbms run --modem', async () => {
    const commands = [];
    const port = await modemOnPty((command) => commands.push(command) && 'OK');
    expect(zbms('run', scenarioWith([]), '--modem', `${port}@9600`).status).toBe(0);
    await expect.poll(() => commands[0], { timeout: 30_000 }).toBe('ATE0V1');
  });
});

describe('a real modem', () => {
  it('is refused a call to all trains in the emergency group', () => {
    const path = scenarioWith([{ at_s: 1, radio_keys: ['group'] }], { emergency_group: 555, train_group: 299 });
    expect(zbms('run', path, '--modem', scratch()('absent')).stderr).toMatch(/real trains.*radio.train_group/);
  });

  it.each([
    [[], /no such serial port/],
    [[{ at_s: 1, radio: 'emergency-call' }], /simulated network/],
    [[{ at_s: 1, radio_keys: ['emergency'] }], /could stop real trains/],
  ])('is refused with the events %j', (events, message) => {
    const { status, stderr } = zbms('run', scenarioWith(events), '--modem', scratch()('absent'));
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
