// The driver's desk. The isolation switch is out of the driver's reach (ZBMS 17.9), on the instructor's panel.
import type { ScenarioEvent } from '../../model/scenario.js';
import { Dial } from './dial.js';
import { DisplayClient } from './display-client.js';
import { OFF_ON, button, el, fixed, readout, selector, setText, stack, type View } from './dom.js';
import { lever } from './lever.js';
import type { Setup, Snapshot } from './messages.js';
import { Loudspeaker, soundCaption } from './sounds.js';
import { windscreen } from './windscreen.js';
import { zbmsDisplay } from './zbms-display.js';

export type Act = (action: ScenarioEvent) => void;

function switches({ hasRack }: Setup, act: Act): View<Snapshot>[] {
  const regime = selector('Regime', [['adhesion', 'Adhesion'], ['rack', 'Rack']] as const,
    ({ contacts }: Snapshot) => (contacts.includes('rack-regime') ? 'rack' : 'adhesion'), (to) => act({ regime: to }));
  return [
    selector('Cab', [['none', 'Off'], ['a', 'A'], ['b', 'B']] as const, ({ cab }: Snapshot) => cab, (cab) => act({ cab })),
    selector('Direction', [['forward', 'Forward'], ['backward', 'Backward']] as const,
      ({ reverser }: Snapshot) => (reverser === 1 ? 'forward' : 'backward'), (reverser) => act({ reverser })),
    ...(hasRack ? [regime] : []),
  ];
}

/** The train protection's display with its sounds. All that it shows has come through the TCP interface. */
function protection(loudspeaker: Loudspeaker, heard: Element): View<Snapshot> {
  let isRunning = true;
  const client = new DisplayClient(() => {
    display.show(client.state);
    shutOut.hidden = !client.isShutOut;
    setText(heard, soundCaption(client.state.sounds));
    loudspeaker.play(isRunning ? client.state.sounds : []);
  });
  const display = zbmsDisplay(client);
  const shutOut = el('div', { class: 'shut-out', hidden: '' },
    el('p', {}, 'Another display is attached to this cab.'), button('Use this page instead', () => client.connect(true)));
  display.show(client.state);
  return {
    element: el('div', { class: 'protection', role: 'group', 'aria-label': 'Train protection' }, display.element, shutOut),
    show({ cab, isPaused, ending }) {
      if (cab !== 'none') client.moveTo(cab);
      isRunning = !isPaused && ending === undefined;
      loudspeaker.play(isRunning ? client.state.sounds : []);
    },
  };
}

export function desk(setup: Setup, act: Act): View<Snapshot> {
  const loudspeaker = new Loudspeaker();
  const heard = el('div', { class: 'heard', role: 'status', 'aria-label': 'Sounds' });
  const speedometer = new Dial('Speedometer', setup.maxSpeedKmh);
  const view = stack<Snapshot>('desk', [
    stack('outside', [
      windscreen(setup),
      readout({ class: 'halted', role: 'status' }, ({ ending, isPaused }) => ending ?? (isPaused ? 'Paused' : '')),
    ]),
    stack('instruments', [
      { element: speedometer.element, show: ({ now }) => speedometer.show(now.kmh) },
      protection(loudspeaker, heard),
      lever(act),
    ]),
    stack('switches', [
      ...switches(setup, act),
      selector('Sound', OFF_ON, () => loudspeaker.isOn, (isOn) => (loudspeaker.isOn = isOn)),
      fixed(heard),
    ]),
  ]);
  view.element.setAttribute('role', 'region');
  view.element.setAttribute('aria-label', "Driver's desk");
  return view;
}
