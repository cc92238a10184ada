// An ETCS unit driven through the public library alone: the test moves the train and says what its antenna meets.
import { Contact, Firmware, InputMessage, OutputMessage, parseVehicle, passage } from '../../host/index.js';
import { ETCS_ACTION_WORDS, EtcsDisplay, EtcsRequest } from '../../host/generated/etcs.js';
import { codeOf } from '../../host/systems/etcs/model/configuration.js';
import { VEHICLE } from './rig.js';

const CYCLE_S = 0.1;
const ACCELERATION_MS2 = 0.4;

export class Bench {
  /** Of the antenna. */
  atM = 0;
  output;
  display;
  readonly events = [];
  /** Those still ahead, in the order of the track: `atM` and `hex`. */
  balises = [];
  /** Called after each step, with the unit's messages. */
  onStep = (_messages) => {};
  private readonly unit;
  private readonly pulseM;
  private timeS = 0;
  private speedMs = 0;
  private wheel = { count: 0, edgeUs: 0 };
  private outbox = [];

  constructor(etcs, more = {}) {
    const vehicle = parseVehicle({ ...VEHICLE, cycle_ms: CYCLE_S * 1000, antenna_to_front_m: 2, etcs, ...more });
    this.pulseM = (Math.PI * 0.81) / 200;
    this.unit = new Firmware(vehicle, { system: 'etcs' });
    this.wait(3);
  }

  send(type, payload, channel = 0) { this.outbox.push({ type, channel, payload }); }

  request(word, value = 0) {
    const action = codeOf(ETCS_ACTION_WORDS, word);
    this.send(InputMessage.EtcsRequest, Object.assign(new EtcsRequest(), { action, value }).bytes);
    return this.wait(0.3);
  }

  private step() {
    this.atM += this.speedMs * CYCLE_S;
    const timeAtUs = (atM) => Math.round((this.timeS - (this.atM - atM) / this.speedMs) * 1e6);
    const count = Math.floor(this.atM / this.pulseM);
    if (count !== this.wheel.count) this.wheel = { count, edgeUs: timeAtUs(count * this.pulseM) };
    while (this.balises[0]?.atM <= this.atM) {
      const { atM, hex } = this.balises.shift();
      this.outbox.push(passage({ hex, timeUs: timeAtUs(atM) }));
    }
    const [timeUs, wheels, messages] = [Math.round(this.timeS * 1e6), [this.wheel, this.wheel], this.outbox.splice(0)];
    this.output = this.unit.step({ timeUs, wheels, messages, contacts: Contact.CabA });
    this.timeS += CYCLE_S;
    this.events.push(...this.output.events.map((event) => ({ ...event, atM: Math.round(this.atM) })));
    const shown = this.output.messages.find(({ type }) => type === OutputMessage.EtcsDisplay);
    if (shown) this.display = EtcsDisplay.over(shown.payload);
    this.onStep(this.output.messages);
  }

  wait(seconds) {
    for (let left = seconds; left > 0; left -= CYCLE_S) this.step();
    return this;
  }

  /** From rest to rest, whatever the brakes say. */
  moveTo(toM, kmh) {
    if (toM <= this.atM) return this;
    while (this.atM < toM) {
      const brakingMs = Math.sqrt(2 * ACCELERATION_MS2 * (toM - this.atM));
      this.speedMs = Math.min(this.speedMs + ACCELERATION_MS2 * CYCLE_S, kmh / 3.6, brakingMs);
      this.step();
    }
    this.speedMs = 0;
    return this.wait(4);
  }
}
