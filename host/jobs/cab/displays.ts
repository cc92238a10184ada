// The TCP interface for the displays of both cabs (ZBMS 17.10.1). A display is not trusted: each input is checked here,
// and each key again by the firmware.
import { createServer, type Socket } from 'node:net';
import { SYSTEMS, systemNamed } from '../../systems/index.js';
import type { DisplayInput } from '../../systems/shared/display/equipment.js';
import { PROTOCOL_VERSION, SILENCE_MS, type CabName, type Request } from '../../systems/shared/display/protocol.js';
import { keyEvent, keysOf } from './display-keys.js';
import { DisplayLink, type LinkListener } from './display-link.js';
import { displayState } from './display-state.js';
import type { Drive } from './drive.js';
import type { Pacer } from './pacer.js';

/** The oldest gives way to a newcomer, so idle connections cannot lock a display out. */
const MAX_STRANGERS = 8;
/** The most that one turn adds to a display's silence. While this program is held up, it cannot hear the display. */
const LONGEST_TURN_MS = 100;

export class Displays implements LinkListener {
  readonly server = createServer((socket) => this.accept(socket));
  /** Connections that have not said hello yet. */
  private readonly strangers = new Set<DisplayLink>();
  private readonly cabs = new Map<DisplayLink, CabName>();
  private holder: { link: DisplayLink; cab: CabName; drive: Drive; keys: string[] } | undefined;
  private publishedMs = performance.now();

  constructor(private readonly pacer: Pacer) {}

  get attached(): CabName[] {
    return [...this.cabs.values()].sort();
  }

  private accept(socket: Socket): void {
    const [oldest] = this.strangers;
    if (this.strangers.size >= MAX_STRANGERS) oldest?.destroy();
    this.strangers.add(new DisplayLink(socket, this));
  }

  onClose(link: DisplayLink): void {
    this.strangers.delete(link);
    this.cabs.delete(link);
    if (this.holder?.link === link) this.letGo();
  }

  onMessage(link: DisplayLink, message: Request | undefined): void {
    const cab = this.cabs.get(link);
    if (cab === undefined) this.greet(link, message);
    else if (message === undefined || message.type === 'hello') link.refuse('malformed', 'not a message for now');
    else if (message.type === 'keys') this.takeKeys(link, cab, message.held);
    else this.takeInput(link, cab, message);
  }

  /** Any other first line ends the connection, which also keeps out what a web page could post to this port. */
  private greet(link: DisplayLink, hello: Request | undefined): void {
    if (hello?.type !== 'hello') return link.drop('no-hello', 'the first line must be a hello with version and cab');
    if (hello.version !== PROTOCOL_VERSION) return link.drop('version', `this unit speaks version ${PROTOCOL_VERSION}`);
    const { cab } = hello;
    const [other] = [...this.cabs].find(([, taken]) => taken === cab) ?? [];
    if (other && !hello.replace) return link.drop('cab-taken', `cab ${cab} has a display already`);
    other?.drop('replaced', `another display has taken cab ${cab}`);
    this.strangers.delete(link);
    this.cabs.set(link, cab);
    const { scenario } = this.pacer;
    link.send({ type: 'welcome', version: PROTOCOL_VERSION, system: scenario.system, cab, keys: keysOf(scenario) });
  }

  private takeKeys(link: DisplayLink, cab: CabName, held: string[]): void {
    const { drive, scenario } = this.pacer;
    const known = keysOf(scenario);
    if (held.some((key) => !known.includes(key))) return link.refuse('unknown-key', 'welcome lists the keys');
    if (held.length === 0) return this.holder?.link === link ? this.letGo() : undefined;
    if (!this.isHeeded(link, cab)) return;
    if (this.holder?.link !== link || this.holder.drive !== drive) this.letGo();
    const keys = known.filter((key) => held.includes(key));
    const event = keyEvent(this.holder?.keys ?? [], keys);
    this.holder = { link, cab, drive, keys };
    if (event) drive.stroke(event, cab);
  }

  private takeInput(link: DisplayLink, cab: CabName, input: DisplayInput): void {
    const { drive, scenario } = this.pacer;
    const takers = SYSTEMS.filter((system) => system.cab.eventOf).map(({ name }) => name.toUpperCase());
    const { eventOf } = systemNamed(scenario.system).cab;
    const event = eventOf?.(input) ?? `only ${takers.join(' or ')} takes ${input.type}`;
    if (typeof event === 'string') link.refuse('malformed', event);
    else if (this.isHeeded(link, cab)) drive.stroke(event, cab);
  }

  private isHeeded(link: DisplayLink, cab: CabName): boolean {
    const { drive } = this.pacer;
    if (drive.cab !== cab) link.refuse('not-active', `cab ${cab} is not occupied`);
    else if (!drive.hasRoomForStroke) link.refuse('busy', 'too many inputs are waiting for the unit');
    else return true;
    return false;
  }

  /** The queue of keys always has room for this, since each release follows a press that found room. */
  private letGo(): void {
    const event = keyEvent(this.holder?.keys ?? [], []);
    if (event) this.holder?.drive.stroke(event);
    this.holder = undefined;
  }

  publish(): void {
    const { drive } = this.pacer;
    const elapsedMs = Math.min(performance.now() - this.publishedMs, LONGEST_TURN_MS);
    this.publishedMs = performance.now();
    for (const link of [...this.strangers, ...this.cabs.keys()]) link.silentMs += elapsedMs;
    const isSilent = ({ silentMs }: DisplayLink): boolean => silentMs > SILENCE_MS;
    for (const link of this.strangers) if (isSilent(link)) link.drop('no-hello', 'no hello came');
    if (this.holder && (isSilent(this.holder.link) || drive.cab !== this.holder.cab)) this.letGo();
    for (const [link, cab] of this.cabs) link.show(displayState(drive, cab));
  }

  close(): void {
    this.server.close();
    for (const link of [...this.strangers, ...this.cabs.keys()]) link.destroy();
  }
}
