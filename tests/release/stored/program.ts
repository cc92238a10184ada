// A user's program, written against the library of release 0.1.0. It uses every export and must stay as it is.
import {
  Cab, Contact, Firmware, InputError, InputMessage, Key, Lamp, OutputMessage, Sound, UnitFailure, airGapPayload,
  loadLine, loadScenario, loadVehicle, parseLine, parseScenario, parseVehicle, passage, runScenario,
  type CycleInput, type CycleOutput, type FirmwareOptions, type Line, type Message, type Moment, type ParseOptions,
  type Passage, type RunEvent, type Scenario, type ScenarioResult, type Vehicle,
} from 'zbms-onboard';

const [folder = '.', hex = ''] = process.argv.slice(2);
const options: ParseOptions = { baseFolder: folder };
const vehicle: Vehicle = loadVehicle(`${folder}/railcar.yaml`);
const line: Line = loadLine(`${folder}/line.yaml`);
const stored: Scenario = loadScenario(`${folder}/zbms.yaml`);

// Values that a program reads, and values that it makes itself.
const figures: number[] = [vehicle.length_m, vehicle.zbms.reduced_kmh, line.length_m, line.gradients[1]!.permille];
const parts: object[] = [vehicle.etcs, vehicle.italy, line.etcs, line.italy];
const system: 'zbms' | 'etcs' | 'scmt' | 'ssc' = stored.system;
const stopsShunting: boolean = line.signals[1]!.stop_if_shunting;
const signal: Line['signals'][number] = { ...line.signals[1]!, name: 'C', aspect: 'stop', stop_if_shunting: false };
const restriction: Line['temporary_restrictions'][number] =
  { from_m: 250, to_m: 300, kmh: 45, direction: 'both', train_length: true, warning: false };
const changed: Scenario = {
  ...stored,
  vehicle: { ...vehicle, length_m: 60 },
  line: { ...line, signals: [line.signals[0]!, signal], temporary_restrictions: [restriction] },
};

const result: ScenarioResult = await runScenario(changed, { on: 'node' });
const end: Moment = result.end;
const events: RunEvent[] = result.events;
const parsed: [Vehicle, Line, Scenario] = [
  parseVehicle(vehicle, options),
  parseLine({ length_m: 900, gradients: 'gradients.csv' }, options),
  parseScenario({ vehicle: 'railcar.yaml', line: 'line.yaml' }, options),
];

const settings: FirmwareOptions = { system: 'zbms' };
const unit = new Firmware(vehicle, settings);
let output: CycleOutput = unit.step({ timeUs: 0 });
const modes = new Set<string>();
for (let cycle = 1; cycle < 100; cycle++) {
  const timeUs = cycle * 100_000;
  const keys = [output.lamps & Lamp.Enter && cycle % 4 === 0 ? Key.Enter : 0, 0] as const;
  const input: CycleInput = { timeUs, clockS: cycle, contacts: Contact.CabA, keys };
  output = unit.step(input);
  modes.add(output.mode);
}
const heard: Passage = { hex, timeUs: 9_950_000, antenna: Cab.A, isLoop: false };
const noise: Message = { type: InputMessage.Balise, channel: Cab.B, payload: airGapPayload(0, new Uint8Array(8), 64) };
const wheel = { count: 0, edgeUs: 0 };
const messages = [passage(heard), noise];
output = unit.step({ timeUs: 10_000_000, contacts: Contact.CabA, wheels: [wheel, wheel], messages });
const flags: boolean[] = [output.isEmergencyBrakeOn, output.isServiceBrakeOn, output.isTractionCut];
const shown: [string, number, Uint8Array] = [output.display, output.speedKmh, output.frame];
const records = output.messages.filter(({ type }) => type === OutputMessage.LogRecord);
const afterGarbage: Uint8Array = unit.stepFrame(new Uint8Array(44));

let refusal: unknown;
try {
  parseVehicle({ length_m: -1 });
} catch (error) {
  refusal = error;
}

console.log(JSON.stringify({
  figures, system, stopsShunting, flags,
  partCount: parts.filter(Boolean).length,
  passed: result.passed && result.failures.length === 0,
  run: [result.name, result.ending, result.digest.length, end.speed_kmh, events[0]?.reason],
  parsed: [parsed[0].max_speed_kmh, parsed[1].gradients.length, parsed[2].line.name],
  modes: [...modes],
  shown: [shown[0].length, shown[1], shown[2].length >= 48, output.sounds & Sound.Buzzer],
  hasRecordOfEachEvent: records.length === output.events.length,
  answersGarbage: afterGarbage.length >= 48,
  errors: [refusal instanceof InputError, new UnitFailure('stopped') instanceof Error],
}));
