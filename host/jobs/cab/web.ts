// The web server: the page's files, the saved drive and two WebSockets. It answers only to its own names and pages.
import { readFileSync, readdirSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { connect } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { packagePath } from '../../files/paths.js';
import { MAX_LINE_BYTES } from '../../systems/shared/display/protocol.js';

const PAGES = ['/', '/driver', '/instructor'];
const MAX_SOCKETS = 32;
const MAX_UNSENT_BYTES = 65_536;
const TYPES: Record<string, string> = {
  '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml',
  '.yaml': 'application/yaml',
};
const HEADERS = {
  'Content-Security-Policy': "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface Address { host: string; port: number }

export interface Site {
  /** As given with `--host`. */
  host: string;
  displayAddress(): Address;
  savedDrive(): string;
  onPage(page: WebSocket): void;
}

export const bracketed = (host: string): string => (host.includes(':') ? `[${host}]` : host);

export const ownAddresses = (): string[] =>
  Object.values(networkInterfaces()).flatMap((faces) => faces ?? []).map(({ address }) => address);

/** The page holds no key of its own: each of its messages is a line of the TCP interface, and the other way round. */
function bridge(page: WebSocket, address: Address): void {
  const socket = connect(address).setNoDelay();
  const isJammed = (): boolean => Math.max(page.bufferedAmount, socket.writableLength) > MAX_UNSENT_BYTES;
  createInterface({ input: socket })
    .on('line', (line) => (isJammed() ? page.terminate() : page.send(line)))
    .on('error', () => page.terminate());
  socket.on('close', () => page.close());
  page.on('message', (data) => (isJammed() ? page.terminate() : socket.write(`${String(data)}\n`)));
  page.on('close', () => socket.destroy());
}

export class Web {
  readonly server = createServer((request, response) => this.answer(request, response));
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_LINE_BYTES });
  /** Read once, so that no request ever names a file. */
  private readonly files = new Map<string, Buffer>();
  private readonly names: string[];

  constructor(private readonly site: Site) {
    const folder = packagePath('dist/jobs/cab/page');
    for (const name of readdirSync(folder)) this.files.set(`/${name}`, readFileSync(join(folder, name)));
    const isWide = site.host === '0.0.0.0' || site.host === '::';
    const names = ['localhost', '127.0.0.1', '::1', site.host, ...(isWide ? [hostname(), ...ownAddresses()] : [])];
    this.names = names.map((name) => bracketed(name).toLowerCase());
    this.server.on('upgrade', (request, socket, head) => this.upgrade(request, socket, head));
  }

  /** A foreign Host is a name that someone has pointed at this machine; a foreign Origin is another site's page. */
  private isOwn({ headers: { host = '', origin } }: IncomingMessage): boolean {
    const name = host.toLowerCase().replace(/:\d+$/, '');
    return this.names.includes(name) && (origin === undefined || origin === `http://${host}`);
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    const reply = (status: number, body: string | Buffer, type = 'text/plain'): void =>
      void response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
    if (!this.isOwn(request)) return reply(403, 'Foreign host or origin. Use an address that "zbms cab" printed.\n');
    if (request.method !== 'GET' && request.method !== 'HEAD') return reply(405, 'Only GET is allowed.\n');
    const [asked = ''] = (request.url ?? '').split('?');
    const path = PAGES.includes(asked) ? '/index.html' : asked;
    const body = path === '/drive.yaml' ? this.site.savedDrive() : this.files.get(path);
    if (body === undefined) reply(404, 'Not found.\n');
    else reply(200, body, TYPES[extname(path)]);
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { url } = request;
    socket.on('error', () => socket.destroy());
    const isKnown = url === '/controls' || url === '/display';
    if (!this.isOwn(request) || !isKnown || this.sockets.clients.size >= MAX_SOCKETS) {
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
      return;
    }
    this.sockets.handleUpgrade(request, socket, head, (page) => {
      page.on('error', () => page.terminate());
      if (url === '/display') bridge(page, this.site.displayAddress());
      else this.site.onPage(page);
    });
  }

  close(): void {
    for (const page of this.sockets.clients) page.terminate();
    this.server.close();
    this.server.closeAllConnections();
  }
}
