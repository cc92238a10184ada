// `zbms cab`: serves the page and the display interface until it is interrupted.
import { spawn } from 'node:child_process';
import { isIPv4 } from 'node:net';
import { plain } from '../base/text.js';
import { packagePath } from '../files/paths.js';
import { loadScenario } from '../input/load.js';
import { optionValue } from '../input/option.js';
import { openCab } from '../jobs/cab/cab.js';
import { bracketed, ownAddresses } from '../jobs/cab/web.js';
import { integer, text } from '../railway/fields.js';

interface Options { on: string; host: string; port: string; displayPort: string; open: boolean }

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
const portNumber = integer(0, 65_535);

const isLoopback = (address: string): boolean => address.startsWith('127.') || address === '::1';

function openBrowser(url: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('zbms: note: no browser could be started; open the first address yourself'))
    .unref();
}

export async function cab(file: string | undefined, options: Options): Promise<number> {
  const host = optionValue('--host', options.host, text);
  const port = optionValue('--port', options.port, portNumber);
  const displayPort = optionValue('--display-port', options.displayPort, portNumber);
  const scenario = loadScenario(file ?? packagePath('examples/first-run/scenario.yaml'));
  const { web, display, pacer, closed } = await openCab(scenario, { on: options.on, host, port, displayPort });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => pacer.stop());

  const urlAt = (address: string): string => `http://${bracketed(address)}:${web.port}/`;
  const isWide = host === '0.0.0.0' || host === '::';
  const others = isWide ? ownAddresses().filter((address) => isIPv4(address) && !isLoopback(address)) : [];
  console.log([
    `cab         ${urlAt(web.host)}`,
    ...[web.host, ...others].map((address) => `driver      ${urlAt(address)}driver`),
    `instructor  ${urlAt(web.host)}instructor`,
    `display     tcp://${bracketed(display.host)}:${display.port}`,
    'Ctrl+C ends it.',
  ].map(plain).join('\n'));
  if (isWide || !isLoopback(web.host)) {
    console.error('zbms: note: whoever can reach these ports can drive and instruct');
  }
  if (options.open) openBrowser(urlAt(web.host));
  await closed;
  return 0;
}
