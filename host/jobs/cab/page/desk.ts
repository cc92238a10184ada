// The driver's desk. The isolation switch is out of the driver's reach (ZBMS 17.9), on the instructor's panel.
import { systemNamed } from '../../../systems/index.js';
import { DisplayClient } from '../../../systems/shared/display/client.js';
import { Dial } from '../../../systems/shared/display/dial.js';
import {
  OFF_ON, button, el, fixed, labelled, readout, selector, setText, stack, type View,
} from '../../../systems/shared/display/dom.js';
import type { Part } from '../../../systems/shared/display/parts.js';
import { lever } from './lever.js';
import type { Setup, Snapshot, Act } from './messages.js';
import { radioDisplay } from './radio-display.js';
import { Loudspeaker, soundCaption } from './sounds.js';
import { windscreen } from './windscreen.js';

function switches({ hasRack }: Setup, act: Act): View<Snapshot>[] {
  const regime = selector('Regime', [['adhesion', 'Adhesion'], ['rack', 'Rack']] as const,
    ({ contacts }: Snapshot) => (contacts.includes('rack-regime') ? 'rack' : 'adhesion'), (to) => act({ regime: to }));
  return [
    selector('Cab', [['none', 'Off'], ['a', 'A'], ['b', 'B']] as const, ({ cab }: Snapshot) => cab,
      (cab) => act({ cab })),
    selector('Direction', [['forward', 'Forward'], ['backward', 'Backward']] as const,
      ({ reverser }: Snapshot) => (reverser === 1 ? 'forward' : 'backward'), (reverser) => act({ reverser })),
    ...(hasRack ? [regime] : []),
  ];
}

/** The displays with their sounds. All that they show has come through the TCP interface. */
class Displays {
  readonly loudspeaker = new Loudspeaker();
  readonly heard = el('div', { class: 'heard', role: 'status', 'aria-label': 'Sounds' });
  readonly protection: View<Snapshot>;
  readonly radio: Part[];
  private readonly client = new DisplayClient(() => this.refresh());
  private readonly display: Part;
  private readonly shutOut = el('div', { class: 'shut-out', hidden: '' },
    el('p', {}, 'Another display is attached to this cab.'),
    button('Use this page instead', () => this.client.connect(true)));
  private isRunning = true;

  constructor(setup: Setup) {
    this.display = systemNamed(setup.system).cab.display(this.client, setup);
    this.radio = setup.radioHappenings.length > 0 ? [radioDisplay(this.client)] : [];
    const element = el('div', { class: 'protection' }, this.display.element, this.shutOut);
    this.protection = labelled({ element, show: (snapshot) => this.follow(snapshot) }, 'group', 'Train protection');
    this.refresh();
  }

  private follow({ cab, isPaused, ending }: Snapshot): void {
    if (cab !== 'none') this.client.moveTo(cab);
    this.isRunning = !isPaused && ending === undefined;
    this.sound();
  }

  private sound(): void {
    this.loudspeaker.play(this.isRunning ? this.client.state.sounds : []);
  }

  private refresh(): void {
    const { state, isShutOut } = this.client;
    for (const part of [this.display, ...this.radio]) part.show(state);
    this.shutOut.hidden = !isShutOut;
    setText(this.heard, soundCaption(state.sounds));
    this.sound();
  }
}

function speedometer({ maxSpeedKmh }: Setup): View<Snapshot> {
  const dial = new Dial('Speedometer', maxSpeedKmh);
  return { element: dial.element, show: ({ now }) => dial.show(now.kmh) };
}

export function desk(setup: Setup, act: Act): View<Snapshot> {
  const { loudspeaker, heard, protection, radio } = new Displays(setup);
  const { showsSpeed } = systemNamed(setup.system).cab;
  const view = stack<Snapshot>('desk', [
    stack('upper', [
      stack('outside', [
        windscreen(setup),
        readout({ class: 'halted', role: 'status' }, ({ ending, isPaused }) => ending ?? (isPaused ? 'Paused' : '')),
        readout({ class: 'speech', role: 'status' }, ({ speech }) => (speech ? `Controller: “${speech}”` : '')),
      ]),
      ...radio.map(({ element }) => fixed(element)),
    ]),
    stack('instruments', [...(showsSpeed ? [] : [speedometer(setup)]), protection, lever(act)]),
    stack('switches', [
      ...switches(setup, act),
      selector('Sound', OFF_ON, () => loudspeaker.isOn, (isOn) => (loudspeaker.isOn = isOn)),
      fixed(heard),
    ]),
  ]);
  return labelled(view, 'region', "Driver's desk");
}
