// Drives build/zbms.wasm frame by frame. The vehicle moves as the test says, whatever the unit's brakes do.
// Places are those of the antenna in metres, rising towards cab A.
import { Random } from '../../host/base/random.js';
import { LogRecord } from '../../host/generated/events.js';
import { describeEvent, modeWord } from '../../host/protocol/frames/events.js';
import { InputWriter, airGapPayload } from '../../host/protocol/frames/input.js';
import { displayText, isOutputIntact, outputMessages } from '../../host/protocol/frames/output.js';
import { airGapStream } from '../../host/protocol/telegram/air-gap.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import { packBaliseTelegram, packLoopTelegram } from '../../host/protocol/telegram/telegram.js';
import { wheelDiametersMm } from '../../host/railway/vehicle.js';
import { Wheels } from '../../host/simulator/wheels.js';
import { vehicleSchema } from '../../host/systems/schemas.js';
import { zbmsConfiguration } from '../../host/systems/zbms/model/configuration.js';
import { NodeTarget } from '../../host/targets/node.js';
import * as frames from '../../host/generated/frames.js';

const { Cab, Contact, InputFlag, InputMessage, Key, OutputMessage } = frames;

export const VEHICLE = {
  length_m: 50,
  max_speed_kmh: 100,
  antenna_to_front_m: 3,
  rotating_mass_percent: 0,
  brake_models: [
    { emergency: { build_up_s: 1.5, deceleration_ms2: 1.2 }, service: { build_up_s: 2, deceleration_ms2: 0.8 } },
    {
      name: 'weak',
      emergency: { build_up_s: 3, deceleration_ms2: 0.7 },
      service: { build_up_s: 4, deceleration_ms2: 0.6 },
    },
  ],
  rack: { emergency: { build_up_s: 0.8, deceleration_ms2: 3.2 }, service: { build_up_s: 1.2, deceleration_ms2: 2.8 } },
};
const START_M = -50;
const RAMP_MS2 = 1;

const wordsOf = (bits, words) => Object.keys(words).filter((bit) => bits & Number(bit)).map((bit) => words[bit]);

export class Rig {
  m = START_M;
  speedMs = 0;
  accelerationMs2 = 0;
  timeUs = 0;
  sequence = 0;
  flags = 0;
  keys = [0, 0];
  /** The cab whose keys and antenna the helpers use. */
  cab = Cab.A;
  /** The last `persistent-state` payload, and every other message that is not a log record. */
  state;
  messages = [];
  /** The driver changes over as soon as the unit asks. */
  changesOver = false;
  /** Is called with each finished input frame. */
  tamper;
  private events = [];
  private balises = [];
  private loop;
  private nextGroup = 1;
  private readonly random = new Random(1);

  /** Options beside `contacts`, `target` and `isOff` are keys of a vehicle file. */
  constructor({ contacts = 0, target = new NodeTarget('zbms'), isOff = false, ...vehicle } = {}) {
    this.vehicle = vehicleSchema.parse({ ...VEHICLE, ...vehicle });
    this.configuration = zbmsConfiguration(this.vehicle);
    this.contacts = contacts;
    this.target = target;
    this.input = new InputWriter(target.input);
    this.output = frames.OutputFrame.over(target.output);
    this.wheels = new Wheels({
      diameterMm: wheelDiametersMm(this.vehicle),
      pulsesPerTurn: this.vehicle.wheels.pulses_per_turn,
    });
    if (!isOff) this.powerOn();
  }

  get kmh() { return this.speedMs * 3.6; }
  get mode() { return modeWord(this.output.mode); }
  get text() { return displayText(this.output); }
  get lamps() { return wordsOf(this.output.lamps, frames.LAMP_WORDS); }
  get sounds() { return wordsOf(this.output.sounds, frames.SOUND_WORDS); }
  get outputs() { return wordsOf(this.output.outputs, frames.OUTPUT_WORDS); }
  get juridical() { return wordsOf(this.output.juridical, frames.JURIDICAL_WORDS); }
  get status() { return wordsOf(this.output.status, frames.STATUS_WORDS); }
  get isBraking() { return (this.output.outputs & frames.Output.EmergencyReleased) === 0; }
  get isServiceBraking() { return (this.output.outputs & frames.Output.ServiceReleased) === 0; }
  get isWarning() { return (this.output.status & frames.Status.Overspeed) !== 0; }

  get panel() {
    const { mode, text, lamps, sounds, juridical } = this;
    return { mode, text, lamps, sounds, juridical };
  }

  /** The permitted, warning, service and emergency speed here, to 0.1 km/h. */
  get curves() {
    return [0, 1, 2, 3].map((curve) => Math.round(this.target.inspectCurve(curve) * 0.036) / 10);
  }

  get limit() { return this.curves[0]; }

  /** The events since the last call, as `event reason [detail]`; those for balise groups only if asked for. */
  news(withGroups = false) {
    return this.events.splice(0).filter((event) => withGroups || !event.startsWith('balise-group'));
  }

  changingOver() {
    this.changesOver = true;
    return this;
  }

  forgetNews() {
    this.news();
    return this;
  }

  powerOn() {
    this.flags |= InputFlag.PowerOn;
    if (this.configuration) this.input.send(InputMessage.Configuration, 0, this.configuration);
    if (this.state) this.input.send(InputMessage.PersistentState, 0, this.state);
    return this.step();
  }

  private transmit(type, antenna, timeUs, userBits) {
    const { bits, bitCount } = userBits
      ? airGapStream(shape(userBits), this.random)
      : { bits: new Uint8Array(150), bitCount: 1200 };
    this.input.send(type, antenna, airGapPayload(timeUs, bits, bitCount));
  }

  private move(stepUs) {
    const stepS = stepUs / 1e6;
    const fromM = this.m;
    const movedM = (this.speedMs + (this.accelerationMs2 * stepS) / 2) * stepS;
    this.speedMs += this.accelerationMs2 * stepS;
    this.m += movedM;
    this.wheels.roll(movedM, this.timeUs, this.timeUs + stepUs);
    for (const { atM, antenna, userBits } of this.balises) {
      if (fromM < atM === this.m < atM) continue;
      this.transmit(
        InputMessage.Balise,
        antenna,
        Math.round(this.timeUs + (stepUs * (atM - fromM)) / movedM),
        userBits,
      );
    }
    this.timeUs += stepUs;
  }

  step(stepUs = this.vehicle.cycle_ms * 1000) {
    this.move(stepUs);
    if (this.loop && this.timeUs >= this.loop.nextUs) {
      this.loop.nextUs = this.timeUs + 500_000;
      this.transmit(InputMessage.Loop, this.cab, this.timeUs, this.loop.userBits);
    }
    if (this.changesOver && this.sounds.includes('change-over')) this.contacts ^= Contact.RackRegime;
    const { frame } = this.input;
    frame.flags = this.flags;
    frame.sequence = this.sequence++;
    frame.timeUs = this.timeUs;
    frame.contacts = this.contacts;
    frame.setKeys(0, this.keys[0]);
    frame.setKeys(1, this.keys[1]);
    this.flags &= ~InputFlag.PowerOn;
    this.wheels.write(this.input.wheels);
    this.input.finish();
    this.tamper?.(frame);
    this.target.step();
    return this.readOutput();
  }

  private readOutput() {
    if (!isOutputIntact(this.output)) throw new Error('the output frame is corrupt');
    for (const message of outputMessages(this.output)) {
      if (message.type === OutputMessage.PersistentState) this.state = message.payload;
      if (message.type === OutputMessage.LogRecord) {
        const { event, reason, detail } = describeEvent(LogRecord.over(message.payload));
        this.events.push(`${event} ${reason}${detail === 0 ? '' : ` ${detail}`}`);
      } else {
        this.messages.push(message);
      }
    }
    return this;
  }

  /** Steps until the condition holds, and returns the milliseconds that took. */
  msUntil(holds, mostS = 900) {
    const startUs = this.timeUs;
    while (!holds(this)) {
      if (this.timeUs - startUs > mostS * 1e6)
        throw new Error(`${holds} did not come true by ${this.m} m and ${this.kmh} km/h`);
      this.step();
    }
    return (this.timeUs - startUs) / 1000;
  }

  placeWhere(holds) {
    this.msUntil(holds);
    return this.m;
  }

  /** Changes speed very gently until the condition holds, and returns that speed. */
  speedWhere(holds, accelerationMs2 = 0.05) {
    this.accelerationMs2 = accelerationMs2;
    this.msUntil(holds);
    this.accelerationMs2 = 0;
    return this.kmh;
  }

  wait(seconds) {
    const untilUs = this.timeUs + seconds * 1e6;
    while (this.timeUs < untilUs) this.step();
    return this;
  }

  /** Negative is towards cab B. */
  drive(kmh) {
    // The first release of the brake takes 0.7 s at rest.
    while (this.timeUs < 750_000) this.step();
    const cycleS = this.vehicle.cycle_ms / 1000;
    const count = Math.ceil(Math.abs(kmh / 3.6 - this.speedMs) / RAMP_MS2 / cycleS);
    this.accelerationMs2 = (kmh / 3.6 - this.speedMs) / (count * cycleS);
    for (let index = 0; index < count; index++) this.step();
    this.accelerationMs2 = 0;
    this.speedMs = kmh / 3.6;
    return this;
  }

  stop() { return this.drive(0).wait(1); }

  runTo(atM) {
    this.msUntil(() => (this.m - atM) * Math.sign(this.speedMs) >= 0, 9000);
    return this;
  }

  run(metres) { return this.runTo(this.m + metres * Math.sign(this.speedMs)); }

  /** Each key is down for one cycle, after one with all keys up. It is let go without a further step. */
  press(...keys) {
    for (const key of keys) {
      this.step();
      this.keys[this.cab - 1] = key;
      this.step();
      this.keys[this.cab - 1] = 0;
    }
    return this;
  }

  /** Stops, and releases the emergency brake. */
  reset() { return this.stop().press(Key.Reset, Key.Enter).step(); }

  set(contact, isClosed = true) {
    this.contacts = isClosed ? this.contacts | contact : this.contacts & ~contact;
    return this.step();
  }

  occupy(cab = Cab.A) {
    this.set(Contact.CabA | Contact.CabB, false);
    this.cab = cab;
    return this.set(cab === Cab.A ? Contact.CabA : Contact.CabB).wait(1);
  }

  /** Confirms whatever the display proposes. */
  confirm() {
    for (let count = 0; count < 4 && this.step().lamps.includes('enter'); count++) this.press(Key.Enter);
    return this.step();
  }

  /**
   * Lays a group in the direction of running, 3 m apart. A telegram is a list of packets, null if missing, or 'noise'.
   */
  lay(atM, telegrams, { antenna = this.cab, isReversed = false, ...header } = {}) {
    const sign = Math.sign(this.speedMs) || 1;
    const NID_BG = header.NID_BG ?? this.nextGroup;
    this.nextGroup = NID_BG + 1;
    telegrams.forEach((packets, N_PIG) => {
      if (packets === null) return;
      const userBits = packets === 'noise' ? undefined
        : packBaliseTelegram({ NID_C: 0, NID_BG, N_PIG, N_TOTAL: telegrams.length - 1, ...header }, packets);
      this.balises.push({ atM: atM + sign * 3 * (isReversed ? -N_PIG : N_PIG), antenna, userBits });
    });
    return this;
  }

  /** Runs to the last balise of such a group, and takes the group away again. Groups are numbered from 1. */
  passGroup(atM, telegrams, options = {}) {
    if ((atM - this.m) * this.speedMs <= 0) throw new Error(`${atM} m does not lie ahead of ${this.m} m`);
    this.lay(atM, telegrams, options).runTo(
      options.isReversed ? atM : atM + Math.sign(this.speedMs) * 3 * (telegrams.length - 1),
    );
    this.balises = [];
    return this;
  }

  /** A group of two balises with these packets in the first. */
  pass(atM, packets, options) { return this.passGroup(atM, [[packets].flat(), []], options); }

  /** From now on a loop sends these packets twice a second; without them it falls silent. */
  hear(packets, NID_LOOP = 7) {
    this.loop = packets && { userBits: packLoopTelegram({ NID_C: 0, NID_LOOP }, [packets].flat()), nextUs: 0 };
    return this.step();
  }

  /** Sends magnets to the receivers at once, each `-` or poles in turn. */
  sendMagnets(...poles) {
    poles.forEach((sequence, receiver) => [...sequence.replace('-', '')].forEach((pole) => {
      const passage = Object.assign(new frames.MagnetPassage(), {
        timeUs: this.timeUs,
        receiver,
        pole: frames.Pole[pole === 'N' ? 'North' : 'South'],
      });
      this.input.send(InputMessage.Magnet, 0, passage.bytes);
    }));
    return this;
  }

  /** Passes magnets, and runs on until the default window of 1.5 m has closed. */
  passMagnets(...poles) { return this.sendMagnets(...poles).run(1.6); }
}

/** At rest in SR, with the train data confirmed. */
export const inSR = (options) => new Rig(options).occupy().confirm().forgetNews();

/** At rest in UN. */
export const inUN = (options) =>
  new Rig(options).occupy().press(Key.Enter, Key.Enter, Key.Enter, Key.Up, Key.Enter).step().forgetNews();

/** At rest in SH, with the train data confirmed. */
export const inSH = (options) => inSR(options).press(Key.Shunting).forgetNews();

/** At 18 km/h, just past group 1 at 0 m with these packets. */
export const inFS = (packets, options) => inSR(options).drive(18).pass(0, packets).forgetNews();
