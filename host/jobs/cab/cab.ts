// Puts a cab together: the target, the paced drive, the display interface and the web server.
import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { InputError } from '../../base/errors.js';
import type { Scenario } from '../../railway/scenario.js';
import { systemFor } from '../../systems/index.js';
import { openTarget } from '../../targets/open.js';
import { Controls } from './controls.js';
import { Displays } from './displays.js';
import { Pacer } from './pacer.js';
import { forPerson } from './prepare.js';
import { Web, type Address } from './web.js';

export interface CabOptions { on: string; host: string; port: number; displayPort: number }

export interface OpenCab {
  web: Address;
  display: Address;
  pacer: Pacer;
  /** Settles once everything is closed, after `pacer.stop()`. */
  closed: Promise<void>;
}

const LOOPBACKS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

function addressOf(server: Server): Address {
  const { address, port } = server.address() as AddressInfo;
  return { host: LOOPBACKS[address] ?? address, port };
}

async function listen(server: Server, host: string, port: number, flag: string): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const advice = `choose another with ${flag}, or ${flag} 0 for any free one`;
    if (code === 'EADDRINUSE') throw new InputError(`port ${port} is in use; ${advice}`, { cause });
    if (code === 'EACCES') throw new InputError(`port ${port} is not allowed to this user; ${advice}`, { cause });
    throw new InputError(`--host: cannot listen on ${host}: ${message}`, { cause });
  }
}

export async function openCab(given: Scenario, { on, host, port, displayPort }: CabOptions): Promise<OpenCab> {
  const scenario = forPerson(given);
  const target = await openTarget(on, systemFor(scenario).product);
  const opened: { close(): void }[] = [];
  const close = (): Promise<void> => {
    for (const part of opened) part.close();
    return target.close();
  };
  try {
    const pacer = new Pacer(scenario, target);
    const displays = new Displays(pacer);
    const controls = new Controls(pacer, displays, on);
    const web = new Web({
      host,
      displayAddress: () => addressOf(displays.server),
      savedDrive: () => pacer.drive.toYaml(),
      onPage: (page) => controls.accept(page),
    });
    opened.push(web, displays);
    await listen(displays.server, host, displayPort, '--display-port');
    await listen(web.server, host, port, '--port');
    const closed = pacer.run(() => {
      displays.publish();
      controls.publish();
    }).finally(close);
    return { web: addressOf(web.server), display: addressOf(displays.server), pacer, closed };
  } catch (error) {
    await close();
    throw error;
  }
}
