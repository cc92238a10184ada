// Builds the page that the address asks for, and keeps it in step with the simulator.
import './no-eval.js';
import { el, setText, stack, type View } from '../../../systems/shared/display/dom.js';
import { listenToKeyboard } from '../../../systems/shared/display/keys.js';
import { desk } from './desk.js';
import type { Act, Command, Report, Setup, Snapshot } from './messages.js';
import { panel } from './panel.js';

const PAGES = { '/': 'Both', '/driver': 'Driver', '/instructor': 'Instructor' };
const RETRY_MS = 1000;
const REFUSAL_MS = 6000;

const socket = new WebSocket(`ws://${location.host}/controls`);
const notice = el('p', { class: 'notice', role: 'alert' });
let view: View<Snapshot> | undefined;
let clearing: ReturnType<typeof setTimeout> | undefined;

const send = (command: Command): void => socket.send(JSON.stringify(command));
const act: Act = (action) => send({ type: 'act', action });

function build(setup: Setup): View<Snapshot> {
  const { pathname } = location;
  const links = Object.entries(PAGES).map(([href, name]) =>
    el('a', { href, 'aria-current': href === pathname ? 'page' : 'false' }, name));
  const parts = stack('parts', [
    ...(pathname === '/instructor' ? [] : [desk(setup, act)]),
    ...(pathname === '/driver' ? [] : [panel(setup, send, act)]),
  ]);
  document.title = `${setup.name} – zbms cab`;
  document.body.prepend(
    el('header', {}, el('h1', {}, setup.name), el('p', {}, `${setup.system.toUpperCase()} on ${setup.target}`),
      el('nav', {}, ...links)),
    el('main', {}, parts.element));
  return parts;
}

function refuse(message: string): void {
  setText(notice, message);
  clearTimeout(clearing);
  clearing = setTimeout(() => setText(notice, ''), REFUSAL_MS);
}

/** The next server may run another scenario, so the page starts afresh. */
function awaitServer(): void {
  setTimeout(() => void fetch('/', { method: 'HEAD' }).then(() => location.reload(), awaitServer), RETRY_MS);
}

socket.onmessage = ({ data }: MessageEvent<string>) => {
  const report = JSON.parse(data) as Report;
  if (report.type === 'setup') view = build(report);
  else if (report.type === 'snapshot') view?.show(report);
  else refuse(report.message);
};
socket.onclose = () => {
  clearTimeout(clearing);
  setText(notice, 'The connection to "zbms cab" is lost. This page returns when it runs again.');
  document.querySelector('main')?.setAttribute('inert', '');
  awaitServer();
};
document.body.append(notice);
listenToKeyboard();
