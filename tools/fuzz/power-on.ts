// What a unit reads when it is switched on: its configuration and its persistent state.
import { isDeepStrictEqual } from 'node:util';
import type { Random } from '../../host/base/random.js';
import { ConfigurationHeader, Section, VehicleSettings } from '../../host/generated/configuration.js';
import { InputFrame, InputMessage, MessageHeader, Mode, OutputFrame } from '../../host/generated/frames.js';
import { RadioState, StopState } from '../../host/generated/radio.js';
import { PERSISTENT_VERSION, ZbmsPersistentState } from '../../host/generated/zbms.js';
import { packConfiguration } from '../../host/protocol/frames/configuration.js';
import { InputWriter } from '../../host/protocol/frames/input.js';
import { readMessages, type Message } from '../../host/protocol/frames/messages.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import type { FuzzTarget, Tally } from './property.js';
import { recordOutOfRange, wildRecord } from './records.js';
import { checkAlike, eventsOf, type Sight } from './ride.js';
import { journeysOf, type Journey } from './starts.js';
import { damaged, wildBytes, wildInteger } from './wild.js';

const RECORD_OF_SECTION: Readonly<Record<number, string>> = {
  [Section.Vehicle]: 'VehicleSettings', [Section.Zbms]: 'ZbmsSettings', [Section.Etcs]: 'EtcsSettings',
  [Section.Italy]: 'ItalySettings', [Section.Radio]: 'RadioSettings', [Section.FailedProtection]: 'FailureSettings',
};
const FEW_FRAMES = 60;

interface Stored { configuration: Uint8Array | undefined; state?: Uint8Array }

function configurationOf({ frames: [first = new Uint8Array()] }: Journey): Uint8Array {
  return readMessages(first, InputFrame.BYTES, first.length)[0]?.payload ?? new Uint8Array();
}

/** Plays the journey's own frames to a unit that was switched on with something else. */
function switchOn({ unit, frames }: Journey, { configuration, state }: Stored, frameCount: number): Sight[] {
  const input = new InputWriter();
  input.bytes.set(frames[0]?.subarray(0, InputFrame.BYTES) ?? []);
  if (configuration) input.send(InputMessage.Configuration, 0, configuration);
  if (state) input.send(InputMessage.PersistentState, 0, state);
  return [input.bytes.subarray(0, input.finish()), ...frames.slice(1, frameCount)]
    .map((frame) => ({ output: unit.step(frame).slice(), curves: unit.curves }));
}

function afresh(journey: Journey, stored: Stored, frameCount = FEW_FRAMES): Sight[] {
  journey.unit.restore(journey.unit.pristine);
  return switchOn(journey, stored, frameCount);
}

const hasFailed = ({ output }: Sight): boolean =>
  OutputFrame.over(output).mode === Mode.SF && OutputFrame.over(output).outputs === 0;

function changeSection(
  random: Random, configuration: Uint8Array, change: (section: Message) => Uint8Array,
): Uint8Array {
  const sections = readMessages(configuration, ConfigurationHeader.BYTES, configuration.length);
  const chosen = random.pick(sections);
  return packConfiguration(ConfigurationHeader.over(configuration).system,
    sections.map((section) => (section === chosen ? { ...section, payload: change(section) } : section)));
}

/** The recorded frames fit only their own cycle and wheels, so those mostly stay. */
function wildSection(random: Random, { type, payload }: Message): Uint8Array {
  const wild = wildRecord(random, RECORD_OF_SECTION[type] ?? '', payload, random.pick([0.01, 0.03, 0.2]));
  if (type !== Section.Vehicle) return wild;
  const { cycleUs, wheels, brakeModelCount } = VehicleSettings.OFFSETS;
  if (random.chance(0.5)) wild.set(wildRecord(random, 'VehicleSettings', payload, 0.5).subarray(0, brakeModelCount));
  if (random.chance(0.9)) wild.set(payload.subarray(cycleUs, cycleUs + 4), cycleUs);
  if (random.chance(0.7)) wild.set(payload.subarray(wheels, brakeModelCount), wheels);
  return wild;
}

function checkRefusedConfiguration(journey: Journey, random: Random, tally: Tally): void {
  const sound = configurationOf(journey);
  const configuration = random.pick([
    () => damaged(random, sound).subarray(0, 2048),
    () => changeSection(random, sound, ({ payload }) => wildBytes(random, wildInteger(random, 0, payload.length - 1))),
    () => changeSection(random, sound, ({ type, payload }) =>
      recordOutOfRange(random, RECORD_OF_SECTION[type] ?? '', payload)),
  ])();
  const refused = afresh(journey, { configuration });
  if (!refused.every(hasFailed)) throw new Error('a unit ran with a configuration that it must refuse');
  const mended = switchOn(journey, { configuration: sound }, FEW_FRAMES);
  checkAlike(mended, afresh(journey, { configuration: sound }));
  tally.add('configuration refused');
}

export const configuration: FuzzTarget = {
  cases: 1000,
  mostSteps: 4,
  async prepare() {
    const journeys = await journeysOf();
    return (setting, steps, tally) => {
      const journey = setting.pick(journeys);
      checkRefusedConfiguration(journey, setting, tally);
      const wild = steps.reduce((bytes, random) =>
        changeSection(random, bytes, (section) => wildSection(random, section)), configurationOf(journey));
      const [first] = afresh(journey, { configuration: wild }, 1);
      if (first && hasFailed(first)) return tally.add('in range, but contradictory');
      tally.add('configuration taken');
      const events = afresh(journey, { configuration: wild }, Infinity).flatMap(({ output }) => eventsOf(output));
      for (const event of new Set(events)) tally.add(event);
    };
  },
};

function sealedState(state: Uint8Array): Uint8Array {
  const record = ZbmsPersistentState.over(state);
  record.version = PERSISTENT_VERSION;
  seal(record.view, state.length);
  return state;
}

/** The radio's state follows the unit's, in the form of a message. */
function withRadioState(random: Random, own: Uint8Array): Uint8Array {
  const radio = RadioState.over(wildRecord(random, 'RadioState', new RadioState().bytes, 0.5));
  if (random.chance(0.9)) Object.assign(radio, { unitBytes: own.length, stop: random.pick(Object.values(StopState)) });
  const head = Object.assign(new MessageHeader(), { lengthBytes: RadioState.BYTES });
  return Buffer.concat([own, new Uint8Array(-own.length & 3), head.bytes, radio.bytes]);
}

export const persistentState: FuzzTarget = {
  cases: 2000,
  mostSteps: 3,
  async prepare() {
    const journeys = await journeysOf();
    return (setting, steps, tally) => {
      const journey = setting.pick(journeys);
      const configuration = configurationOf(journey);
      for (const random of steps) {
        const sound = sealedState(wildRecord(random, 'ZbmsPersistentState', new ZbmsPersistentState().bytes, 1));
        const own = random.chance(0.5) ? sound : wildBytes(random, wildInteger(random, 0, 300));
        const taken = afresh(journey, { configuration, state: random.chance(0.5) ? own : withRadioState(random, own) });
        const twin = afresh(journey, { configuration });
        if (!isDeepStrictEqual(taken, twin)) tally.add('state taken');
        const state = random.pick([
          () => damaged(random, sound), () => sealedState(recordOutOfRange(random, 'ZbmsPersistentState', sound)),
        ])();
        checkAlike(afresh(journey, { configuration, state }), twin);
        tally.add('state refused');
      }
    };
  },
};
