// The cases of the exhaustive search that have a heedless driver and no fault, and the danger points that he passes in
// them. Unlike the judge, this excuses nothing: neither SR nor point supervision.
import { Mode } from '../../host/generated/frames.js';
import { conduct } from '../../host/jobs/campaign/search/attempt.js';
import { casesOf, describeCase, type Case } from '../../host/jobs/campaign/search/cases.js';
import { sitesOf, type OwnLine, type Site } from '../../host/jobs/campaign/search/sites.js';
import { signOf } from '../../host/railway/fields.js';
import type { RouteSignal } from '../../host/railway/route.js';
import type { Scenario } from '../../host/railway/scenario.js';
import { STOPS_SHORT_M } from '../../host/simulator/driver/habits.js';
import { Simulation } from '../../host/simulator/simulation.js';
import { systemNamed } from '../../host/systems/index.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { NodeTarget } from '../../host/targets/node.js';

/** What a crew does, and a restart. The others are faults of the track, or leave the train without protection. */
const WITHOUT_FAULT = [
  'change-ends', 'reopen-cab', 'reverse', 'power-dip', 'isolate-and-restart', 'change-to-rack',
  'begin-shunting', 'end-shunting', 'reverse-and-end-shunting',
];

export interface Overrun { signal: string; where: string }
export interface Searched { cases: number; overruns: Overrun[] }
export interface Sample {
  /** One case in this many is run, beginning with number `first`. */
  every: number;
  first: number;
  /** Also those with two operations. Shunting and its end count as one. */
  pairs: boolean;
}

function heedlessCases(site: Site, pairs: boolean): Case[] {
  const operations = systemNamed('zbms').search.operations.filter(({ name }) => WITHOUT_FAULT.includes(name));
  return casesOf(site, operations).filter(({ steps, follower }) => {
    const begins = steps.filter(({ operation }) => operation === 'begin-shunting').length;
    const ends = steps.filter(({ operation }) => operation.endsWith('end-shunting')).length;
    return follower === 'heedless' && begins === ends && (pairs || steps.length - ends < 2);
  });
}

/** Every signal is at stop, except those on the way to the border. Its own is as the site has it. */
function withStops({ scenario, border }: Site): Scenario {
  const sign = signOf(border.direction);
  const signals = scenario.line.signals?.map((signal) => {
    const isOnTheWay = signal.direction === border.direction && sign * signal.at_m < sign * border.atM;
    return isOnTheWay || (signal.name === border.signal && border.kind === 'signal')
      ? signal
      : { ...signal, aspect: 'stop' as const };
  });
  return scenarioSchema.parse({ ...scenario, line: { ...scenario.line, signals } });
}

/** A train that was ordered up to a signal or past it is not held to that one. */
function passedIn(site: Site, scenario: Scenario, searched: Case, unit: NodeTarget): string[] {
  const simulation = new Simulation({ ...scenario, events: [] }, systemNamed('zbms'), unit);
  const { world, world: { train } } = simulation;
  let ahead: RouteSignal[] = [];
  simulation.watch({
    onEvent({ driver }) {
      if (driver !== 'heedless' || world.output.mode === Mode.SH) return;
      ahead = world.route.signals
        .filter(({ signal, atM }) => signal.aspect === 'stop' && atM >= train.alongM + STOPS_SHORT_M.least);
    },
  });
  let furthestM = -Infinity;
  simulation.watch({ onCycle: () => (furthestM = ahead.length > 0 ? Math.max(furthestM, train.alongM) : furthestM) });
  conduct(simulation, site, searched);
  // Whatever lies beyond the first has been passed for that one's sake.
  return ahead.slice(0, 1).filter(({ dangerPointM }) => dangerPointM < furthestM).map(({ signal }) => signal.name);
}

export function searchHeedless(own: OwnLine, { every, first, pairs }: Sample): Searched {
  const unit = new NodeTarget('zbms');
  const result: Searched = { cases: 0, overruns: [] };
  let number = 0;
  for (const site of sitesOf('zbms', own).sites) {
    const cases = heedlessCases(site, pairs).filter(() => number++ % every === first % every);
    const scenario = withStops(site);
    result.cases += cases.length;
    result.overruns.push(...cases.flatMap((one) =>
      passedIn(site, scenario, one, unit).map((signal) => ({ signal, where: `${site.name}: ${describeCase(one)}` }))));
  }
  return result;
}
