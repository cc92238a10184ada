// The cab radio in a run: it carries bytes between unit and modem, and keys and display between unit and driver.
import { bytesOfLatin1, latin1Of } from '../../base/text.js';
import { InputMessage, OutputMessage } from '../../generated/frames.js';
import type { Message } from '../../protocol/frames/messages.js';
import { happeningOf } from '../../railway/radio-keys.js';
import type { Scenario, ScenarioEvent } from '../../railway/scenario.js';
import type { Attachment, SystemSimulation } from '../system.js';
import type { World } from '../world.js';
import { addRadioSection } from './configuration.js';
import type { ModemLine } from './modem.js';
import { Panel } from './panel.js';
import { Routine } from './routine.js';
import { Scene } from './scene.js';

/** About what a line of 115,200 baud carries in a cycle of 20 ms. */
const BYTES_PER_CYCLE = 232;

export class RadioRun implements Attachment {
  readonly panel: Panel;
  /** Undefined with a real modem. */
  readonly scene: Scene | undefined;
  private readonly modem: ModemLine;
  private readonly routine: Routine;
  private fromModem = '';

  constructor(private readonly world: World, system: SystemSimulation, realModem?: ModemLine) {
    this.panel = new Panel(world);
    this.routine = new Routine(world, this.panel, system.lacksTrainNumber ?? false);
    if (realModem) {
      this.modem = realModem;
    } else {
      this.scene = new Scene(world);
      this.scene.modem.mobile.hear = (words) => this.routine.hear(words);
      this.modem = this.scene.modem;
    }
  }

  transmit(): void {
    this.scene?.update();
    this.routine.operate();
    this.fromModem += this.modem.read();
    if (this.fromModem === '') return;
    this.world.input.send(InputMessage.Modem, 0, bytesOfLatin1(this.fromModem.slice(0, BYTES_PER_CYCLE)));
    this.fromModem = this.fromModem.slice(BYTES_PER_CYCLE);
  }

  receive({ type, payload }: Message): void {
    if (type === OutputMessage.Modem) this.modem.write(latin1Of(payload));
    else if (type === OutputMessage.RadioDisplay) this.panel.show(payload);
  }

  handle(event: ScenarioEvent): void {
    const happening = happeningOf(event);
    if (happening) this.scene?.play(happening);
    if (event.radio_keys) this.panel.press(...event.radio_keys);
  }
}

export function usesRadio({ vehicle, events }: Pick<Scenario, 'vehicle' | 'events'>): boolean {
  return vehicle.radio !== undefined || events.some((event) => (event.radio ?? event.radio_keys) !== undefined);
}

/** The system with the radio fitted. A run's `RadioRun` is among `simulation.attachments`. */
export function withRadio(system: SystemSimulation, realModem?: ModemLine): SystemSimulation {
  return {
    ...system,
    product: system.radioProduct ?? system.product,
    configuration: (vehicle) => addRadioSection(system.configuration(vehicle), vehicle),
    attach: (world) => [...(system.attach?.(world) ?? []), new RadioRun(world, system, realModem)],
  };
}
