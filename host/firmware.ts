// One on-board unit for a program that brings its own train, track and clock.
import { mmSToKmh } from './base/units.js';
import { LogRecord } from './generated/events.js';
import {
  Cab, INPUT_CAPACITY_BYTES, InputFlag, InputMessage, Output, OutputFrame, OutputMessage,
} from './generated/frames.js';
import { describeEvent, modeWord, type DescribedEvent } from './protocol/frames/events.js';
import { InputWriter, airGapPayload } from './protocol/frames/input.js';
import type { Message } from './protocol/frames/messages.js';
import { displayText, outputMessages } from './protocol/frames/output.js';
import { FORMATS, packBits, repeated } from './protocol/telegram/bits.js';
import { parseTelegramHex } from './protocol/telegram/hex.js';
import { shape } from './protocol/telegram/shape.js';
import type { SystemName } from './railway/additions.js';
import type { Vehicle } from './railway/vehicle.js';
import { systemFor } from './systems/index.js';
import { NodeTarget } from './targets/node.js';

/** What the unit senses in one cycle. Clocks and counts may grow without end: they are wrapped to 32 bits. */
export interface CycleInput {
  /** Must advance by about the vehicle's `cycle_ms`; more than one and a half times that is a system fault. */
  timeUs: number;
  /** Seconds since 1970, for log records only. */
  clockS?: number;
  /** Of both sensors: the pulse count, rising towards cab A, and the time of the last pulse. Left out: unchanged. */
  wheels?: readonly [{ count: number; edgeUs: number }, { count: number; edgeUs: number }];
  /** The `Contact` bits that are closed. */
  contacts?: number;
  /** The `Key` bits that are held down in cab A and in cab B. */
  keys?: readonly [number, number];
  /** Balise passages and the other kinds of `InputMessage`. */
  messages?: readonly Message[];
}

/** What the unit commands and shows after one cycle. */
export interface CycleOutput {
  mode: string;
  isEmergencyBrakeOn: boolean;
  isServiceBrakeOn: boolean;
  isTractionCut: boolean;
  /** As the unit measures it. */
  speedKmh: number;
  /** The four-character display. */
  display: string;
  /** `Lamp` bits. */
  lamps: number;
  /** `Sound` bits. */
  sounds: number;
  events: DescribedEvent[];
  /** Every `OutputMessage` of the frame. */
  messages: readonly Message[];
  /** The whole output frame. */
  frame: Uint8Array;
}

export interface FirmwareOptions {
  /** Left out: `zbms`. */
  system?: SystemName;
  /** The payload of the last `OutputMessage.PersistentState` before the power was lost. */
  persistentState?: Uint8Array;
}

/** A unit that has just been switched on. A step throws `UnitFailure` if the firmware traps: apply the brakes then. */
export class Firmware {
  private readonly target: NodeTarget;
  private readonly input = new InputWriter();

  constructor(vehicle: Vehicle, { system = 'zbms', persistentState }: FirmwareOptions = {}) {
    const simulation = systemFor({ system, vehicle, events: [] });
    this.target = new NodeTarget(simulation.product);
    this.input.frame.flags = InputFlag.PowerOn;
    this.input.send(InputMessage.Configuration, 0, simulation.configuration(vehicle));
    if (persistentState) this.input.send(InputMessage.PersistentState, 0, persistentState);
  }

  /** Runs one cycle. Sequence, check and the configuration of the first frame are filled in. */
  step({ timeUs, clockS = 0, wheels, contacts = 0, keys = [0, 0], messages = [] }: CycleInput): CycleOutput {
    const { input } = this;
    Object.assign(input.frame, { timeUs, clockS, contacts });
    wheels?.forEach(({ count, edgeUs }, sensor) => Object.assign(input.frame.wheels(sensor), { count, edgeUs }));
    keys.forEach((held, cab) => input.frame.setKeys(cab, held));
    for (const { type, channel, payload } of messages) input.send(type, channel, payload);
    const frame = input.bytes.slice(0, input.finish());
    input.frame.flags = 0;
    input.frame.sequence++;
    return describe(this.stepFrame(frame));
  }

  /** Instead of `step`, for whole frames such as recorded ones: an input frame in, a copy of the output frame out. */
  stepFrame(frame: Uint8Array): Uint8Array {
    if (frame.length > INPUT_CAPACITY_BYTES)
      throw new RangeError(`an input frame has at most ${INPUT_CAPACITY_BYTES} bytes`);
    const { target } = this;
    target.input.fill(0, frame.length).set(frame);
    target.step();
    return target.output.slice(0, OutputFrame.over(target.output).lengthBytes);
  }
}

export interface Passage {
  /** A telegram as `zbms check --plan` or `zbms telegram encode` gives it: shaped bits, or user bits. */
  hex: string;
  /** When the antenna was over the balise or loop, within the cycle that has just passed. */
  timeUs: number;
  /** The `Cab` whose antenna it is. Left out: cab A. */
  antenna?: number;
  /** Left out: a balise. */
  isLoop?: boolean;
}

/** The message of an antenna that hears a telegram without errors. */
export function passage({ hex, timeUs, antenna = Cab.A, isLoop = false }: Passage): Message {
  const bits = parseTelegramHex(hex, 'hex');
  const { format, shaped } = 'user' in bits ? shape(bits) : bits;
  const bitCount = FORMATS[format].shapedBits + FORMATS[format].extraBits;
  const payload = airGapPayload(timeUs, packBits(repeated(shaped, 0, bitCount)), bitCount);
  return { type: isLoop ? InputMessage.Loop : InputMessage.Balise, channel: antenna, payload };
}

function describe(frame: Uint8Array): CycleOutput {
  const output = OutputFrame.over(frame);
  const messages = outputMessages(output);
  return {
    mode: modeWord(output.mode),
    isEmergencyBrakeOn: (output.outputs & Output.EmergencyReleased) === 0,
    isServiceBrakeOn: (output.outputs & Output.ServiceReleased) === 0,
    isTractionCut: (output.outputs & Output.TractionAllowed) === 0,
    speedKmh: mmSToKmh(output.speedMmS),
    display: displayText(output),
    lamps: output.lamps,
    sounds: output.sounds,
    events: messages
      .filter(({ type }) => type === OutputMessage.LogRecord)
      .map(({ payload }) => describeEvent(LogRecord.over(payload))),
    messages,
    frame,
  };
}
