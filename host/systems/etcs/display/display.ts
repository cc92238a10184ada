// The ETCS display: speed dial, target, mode, level, texts and data entry. It borrows the usual colours, and claims no
// conformity with the specification of the harmonised display.
import type { DisplayClient } from '../../shared/display/client.js';
import { Dial } from '../../shared/display/dial.js';
import { el, fixed, readout, setText, stack, type View } from '../../shared/display/dom.js';
import type { DeskFacts } from '../../shared/display/equipment.js';
import { pushButton, type KeySpec } from '../../shared/display/keys.js';
import { key, lamp, outOfService, type Part } from '../../shared/display/parts.js';
import type { DisplayState } from '../../shared/display/protocol.js';
import { etcsEntry } from './entry.js';
import type { EtcsState } from './state.js';

/** The bar is full at this distance, and its scale is that of a square root. */
const FULL_BAR_M = 2000;
const FLAGS: Record<string, string> = {
  'override': 'Override', 'may-reverse': 'May reverse', 'emergency-stop': 'Emergency stop',
  'slippery': 'Slippery rails',
};

type Shown = View<EtcsState | undefined>;

function arcs(dial: Dial, state: EtcsState): SVGElement[] {
  const { permitted_kmh: permitted, target_kmh: target, intervention_kmh: intervention, release_kmh: release } = state;
  if (permitted === null) return [];
  const isOver = ['overspeed', 'warning', 'intervention'].includes(state.supervision);
  return [
    dial.arc(0, permitted, 'allowed'),
    ...(target !== null && target < permitted ? [dial.arc(target, permitted, state.monitoring)] : []),
    ...(release !== null && target === 0 ? [dial.arc(0, release, 'released')] : []),
    ...(isOver && intervention !== null ? [dial.arc(permitted, Math.max(permitted, intervention), 'over')] : []),
    dial.arc(Math.max(0, permitted - dial.topKmh / 100), permitted, 'hook'),
  ];
}

function speedDial({ maxSpeedKmh }: DeskFacts): Shown {
  const dial = new Dial('Speedometer', maxSpeedKmh);
  return {
    element: dial.element,
    show(state) {
      dial.show(state?.speed_kmh ?? 0);
      dial.rim.replaceChildren(...(state ? arcs(dial, state) : []));
      dial.element.dataset.supervision = state?.supervision ?? 'off';
    },
  };
}

function targetBar(): Shown {
  const [figure, bar] = [el('div', { role: 'img' }), el('div')];
  return {
    element: el('div', { class: 'distance' }, figure, el('div', { class: 'bar' }, bar)),
    show(state) {
      const distanceM = state?.target_m ?? null;
      setText(figure, distanceM === null ? '' : `${distanceM} m`);
      figure.setAttribute('aria-label', distanceM === null ? 'No target' : `Target in ${distanceM} m`);
      bar.style.height = `${100 * Math.sqrt(Math.min(1, (distanceM ?? 0) / FULL_BAR_M))}%`;
    },
  };
}

function speeds(state: EtcsState | undefined): string {
  const { permitted_kmh: permitted = null, target_kmh: target = null, release_kmh: release = null } = state ?? {};
  return Object.entries({ permitted, target, release: target === 0 ? release : null })
    .flatMap(([name, kmh]) => (kmh === null ? [] : `${name} ${Math.floor(kmh)}`)).join(' · ');
}

function awaited({ acknowledgement, offered_mode: mode }: EtcsState): string | undefined {
  const names = { trip: 'trip', brake: 'emergency brake', mode: `mode ${mode}`, level: 'level', text: 'text' };
  return new Map(Object.entries(names)).get(acknowledgement);
}

/** The nearest only, since the line has room for no more. */
function nextCondition({ track_conditions: [next] = [] }: EtcsState): string | undefined {
  if (!next) return undefined;
  const name = next.voltage ? `supply ${next.voltage}` : next.condition.replaceAll('-', ' ');
  return `${name.charAt(0).toUpperCase()}${name.slice(1)}${next.in_m > 0 ? ` in ${next.in_m} m` : ''}`;
}

function remarks({ etcs }: DisplayState): string {
  if (!etcs) return '';
  const { announced_level: next, sessions, flags } = etcs;
  return [
    next !== null && `Level ${next} ahead`, sessions > 0 && 'RBC connected', ...flags.map((flag) => FLAGS[flag]),
    nextCondition(etcs),
  ].filter(Boolean).join(' · ');
}

export function etcsDisplay(client: DisplayClient, facts: DeskFacts): Part {
  const own = ({ element, show }: Shown): Part => ({ element, show: ({ etcs }) => show(etcs) });
  const status = (name: string, className: string, text: (state: DisplayState) => string | undefined): Part =>
    readout({ class: className, role: 'status', 'aria-label': name }, (state) => text(state) ?? '');
  const asking = (action: string, spec: KeySpec): Part =>
    fixed(pushButton(spec, (isDown) => isDown && client.send({ type: 'request', action })));
  return stack('etcs', [
    own(targetBar()),
    stack('gauge', [own(speedDial(facts)), own(readout({ class: 'speeds' }, speeds))]),
    stack('side', [
      stack('row', [
        status('Mode', 'badge', ({ mode }) => mode),
        status('Level', 'badge', ({ etcs }) => (etcs && etcs.level !== null ? `L${etcs.level}` : '')),
        lamp('service-brake', 'Service brake', 'yellow'),
        lamp('emergency-brake', 'Emergency brake', 'red'),
        lamp('fault', 'Fault', 'yellow'),
      ]),
      status('Remarks', 'remarks', remarks),
      own(etcsEntry(client, facts)),
    ]),
    stack('texts', [
      status('Notice', 'forty', ({ etcs }) => etcs?.notice),
      status('Text', 'forty', ({ etcs }) => etcs?.text),
      status('Reason', 'reason', (state) => outOfService(state) ?? state.etcs?.reason),
    ]),
    stack('side', [
      status('Acknowledgement', 'awaited', ({ etcs }) => etcs && awaited(etcs) && `Acknowledge ${awaited(etcs)}`),
      stack('row', [
        asking('acknowledge', { name: 'Acknowledge', face: 'Ack', shortcut: 'Q' }),
        key(client, 'release', { name: 'Override', shortcut: 'F' }),
        key(client, 'shunting', { name: 'Shunting', shortcut: 'M' }),
        asking('non-leading', { name: 'Non-leading', shortcut: 'N' }),
        asking('reverse', { name: 'Reverse', shortcut: 'R' }),
      ]),
    ]),
  ]);
}
