// An ETCS run that a test steps through itself, with the display and the radio in view.
import { parseScenario } from '../../host/input/load.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { Simulation } from '../../host/simulator/simulation.js';
import { displayLine } from '../../host/systems/etcs/display/dmi.js';
import type { EtcsRun } from '../../host/systems/etcs/run.js';
import { systemFor } from '../../host/systems/index.js';
import { NodeTarget } from '../../host/targets/node.js';

export const VEHICLE = {
  length_m: 100,
  max_speed_kmh: 160,
  brake_models: [
    { emergency: { build_up_s: 1.5, deceleration_ms2: 1.2 }, service: { build_up_s: 2, deceleration_ms2: 0.9 } },
  ],
};
export const OLD = { baseline: '2.3.0d' };
export const SWISS = 453 << 14;

/** `unit` and `track` are the keys `etcs` of vehicle and line. */
const scenarioOf = ({ unit = {}, track = {}, vehicle = {}, line = {}, ...rest }: Record<string, unknown> = {}) =>
  parseScenario({
    system: 'etcs',
    vehicle: { ...VEHICLE, ...vehicle, etcs: unit },
    line: { length_m: 6000, speed_limits: [{ from_m: 0, kmh: 120 }], ...line, etcs: track },
    ...rest,
  });

/** What the judge finds in a whole run. */
export const violations = (given: Record<string, unknown>) => runTrial(scenarioOf(given)).violations;

class Drive {
  readonly simulation;
  readonly run;
  readonly world;
  /** Every radio message so far: `id`, `rbc`, `atM`, its fields, and its packets by number. */
  readonly radio = [];

  constructor(given?: Record<string, unknown>) {
    const scenario = scenarioOf(given);
    const system = systemFor(scenario);
    this.simulation = new Simulation(scenario, system, new NodeTarget(system.product));
    this.run = this.simulation.system as EtcsRun;
    this.world = this.simulation.world;
    this.run.network.onMessage = ({ fields, packets }, rbc) =>
      this.radio.push({
        id: fields.NID_MESSAGE,
        rbc,
        atM: this.frontM,
        ...fields,
        ...Object.fromEntries(packets.map((one) => [one.NID_PACKET, one])),
      });
  }

  get display() { return this.run.dmi.display; }
  get mode() { return this.simulation.moment.mode; }
  get frontM() { return this.world.train.frontM; }
  get kmh() { return this.world.train.speedMs * 3.6; }
  get outputs() { return this.world.output.outputs; }
  get permittedKmh() { return Math.round(this.display.permittedMmS * 0.0036); }
  /** Where the display puts the end of the authority, counted from the true front. */
  get authorityEndM() { return this.run.dmi.shownAtM + this.display.authorityMm / 1000; }

  line(name) { return displayLine(this.display, name); }

  /** `kind` is an event, or an event and a reason. */
  events(...kinds: string[]) {
    return this.world.events.filter(
      ({ event, reason }) => kinds.includes(event) || kinds.includes(`${event} ${reason}`),
    );
  }

  get modes() { return this.events('mode').map(({ mode }) => mode); }
  get brakes() {
    return this.events('service-brake', 'emergency-brake').map(({ event, reason }) => `${event} ${reason}`);
  }
  get troubles() { return this.events('warning', 'service-brake', 'emergency-brake', 'fault', 'operating-error'); }

  sent(id: number) { return this.radio.filter((message) => message.id === id); }

  until(isReached: () => unknown, mostS = 900) {
    const endS = this.world.timeS + mostS;
    while (!isReached()) {
      if (this.world.timeS > endS) {
        throw new Error(`never reached: ${isReached}\n${JSON.stringify(this.world.events.slice(-6))}`);
      }
      this.simulation.cycle();
    }
    return this;
  }

  wait(seconds: number) {
    const endS = this.world.timeS + seconds;
    return this.until(() => this.world.timeS >= endS, seconds + 1);
  }

  toM(atM: number) { return this.until(() => (this.frontM - atM) * this.world.train.facing >= 0); }
  toMode(mode: string) { return this.until(() => this.mode === mode); }
  toEvent(kind: string) { return this.until(() => this.events(kind).length > 0); }
  toRest() { return this.until(() => this.kmh === 0).wait(3); }
  toEnd() { return this.until(() => this.simulation.ending, 3600); }

  apply(event) {
    const driver = typeof event.driver === 'object' ? { reverse: false, omits: [], ...event.driver } : event.driver;
    this.simulation.apply({ ...event, driver });
    return this.wait(0.25);
  }

  stop() { return this.apply({ driver: 'stops' }).toRest(); }
  request(request: string, value?: number) { return this.apply({ etcs: { request, value } }); }
}

export const drive = (scenario?: Record<string, unknown>) => new Drive(scenario);

/** A packet for trains running up, in metres. */
export const up = (NID_PACKET: number, fields = {}) => ({ NID_PACKET, Q_DIR: 1, Q_SCALE: 1, ...fields });

export const authority = (lengthM: number, fields = {}) =>
  up(12, {
    V_MAIN: 120, V_EMA: 0, T_EMA: 1023, L_ENDSECTION: lengthM, Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0,
    Q_OVERLAP: 0, ...fields,
  });

/** Just past a group at 1,000 m that sends these packets. The next group is several hundred metres on. */
export function pastGroup(packets, { track = {}, line = {}, ...rest }: Record<string, unknown> = {}) {
  const balises = [{ at_m: 1000, packets }];
  return drive({ ...rest, line: { linking: { spacing_m: 1000 }, ...line }, track: { ...track, balises } }).toM(1030)
    .wait(0.25);
}
