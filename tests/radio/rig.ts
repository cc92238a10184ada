// A run that a test drives step by step, with the radio's panel, its network and all that it told the modem.
import { OutputMessage } from '../../host/generated/frames.js';
import { parseScenario } from '../../host/input/load.js';
import { RadioRun, withRadio } from '../../host/simulator/radio/index.js';
import { Simulation } from '../../host/simulator/simulation.js';
import { systemNamed } from '../../host/systems/index.js';
import { NodeTarget } from '../../host/targets/node.js';

export const SERVICE_MS2 = 0.9;
export const VEHICLE = {
  length_m: 54,
  max_speed_kmh: 120,
  brake_models: [{
    emergency: { build_up_s: 1.5, deceleration_ms2: 1.2 },
    service: { build_up_s: 2, deceleration_ms2: SERVICE_MS2 },
  }],
};
export const LINE = { length_m: 20_000, speed_limits: [{ from_m: 0, kmh: 100 }] };
/** Stands still and leaves the radio's keys to the test. */
const IDLE_DRIVER = { style: 'stops', omits: ['radio'] };
const INTERVENTIONS = ['warning', 'service-brake', 'emergency-brake'];

export class Rig {
  readonly simulation;
  readonly radio;
  readonly commands: string[] = [];

  constructor(given = {}, modem?) {
    const scenario = parseScenario({ vehicle: VEHICLE, line: LINE, ...given });
    const system = withRadio(systemNamed(scenario.system), modem);
    this.simulation = new Simulation(scenario, system, new NodeTarget(system.product));
    this.radio = this.simulation.attachments.find((attachment) => attachment instanceof RadioRun) as RadioRun;
    this.simulation.attachments.push({
      transmit() {},
      receive: ({ type, payload }) => {
        if (type === OutputMessage.Modem) this.commands.push(Buffer.from(payload).toString().trim());
      },
    });
  }

  get world() { return this.simulation.world; }
  get view() { return this.radio.panel.view; }
  get scene() { return this.radio.scene!; }
  get mobile() { return this.scene.modem.mobile; }
  get speedKmh() { return this.world.train.speedMs * 3.6; }
  get reasons() { return this.world.events.map(({ reason }) => reason); }
  get interventions() {
    return this.world.events.filter(({ event }) => INTERVENTIONS.includes(event))
      .map(({ event, reason }) => `${event} ${reason}`);
  }

  count(reason) { return this.reasons.filter((other) => other === reason).length; }
  event(reason) { return this.world.events.findLast((event) => event.reason === reason); }
  sounds(sound) { return (this.world.output.sounds & sound) !== 0; }

  wait(seconds, each = () => {}) {
    const untilS = this.world.timeS + seconds;
    while (this.world.timeS < untilS) {
      void this.simulation.cycle();
      each();
    }
    return this;
  }

  until(holds, limitS = 900) {
    const untilS = this.world.timeS + limitS;
    while (!holds()) {
      if (this.world.timeS > untilS) throw new Error(
        `not within ${limitS} s: ${holds}\n${this.reasons.slice(-12).join(' ')}`);
      void this.simulation.cycle();
    }
    return this;
  }

  runTo(atM) { return this.until(() => this.world.train.frontM >= atM); }

  topSpeedKmh(seconds) {
    let top = 0;
    this.wait(seconds, () => { top = Math.max(top, this.speedKmh); });
    return top;
  }

  /** Lets an event happen, and waits for the radio to deal with it. */
  do(event, seconds = 1.5) {
    const [parsed] =
      parseScenario({ vehicle: VEHICLE, line: this.world.scenario.line, events: [{ at_s: 0, ...event }] }).events;
    this.simulation.apply(parsed!);
    return this.wait(seconds);
  }

  hear(radio, seconds?) { return this.do({ radio }, seconds); }
  press(...keys) { return this.do({ radio_keys: keys }); }
}

/** At rest, started up, with a driver who touches no key of the radio. */
export const standing = (given = {}) => new Rig({ driver: IDLE_DRIVER, ...given }).wait(20);
/** At nearly 100 km/h with a careful driver. */
export const running = (given = {}) => new Rig(given).runTo(2000);

/** Says OK to everything, unless `answers` has something else for a command. */
export function scripted(answers = {}, bytesAtOnce = Infinity, given = {}) {
  const modem = {
    waiting: '',
    write(text) { modem.waiting += `${text}\r\n${answers[text.trim()] ?? 'OK'}\r\n`; },
    read() {
      const text = modem.waiting.slice(0, bytesAtOnce);
      modem.waiting = modem.waiting.slice(text.length);
      return text;
    },
  };
  const rig = new Rig({ driver: IDLE_DRIVER, ...given }, modem).wait(15);
  const send = (text, seconds = 0.1) => {
    modem.waiting += `\r\n${text}\r\n`;
    return rig.wait(seconds);
  };
  return { rig, send };
}
