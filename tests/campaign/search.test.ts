import { describe, expect, it } from 'vitest';
import { Contact, Key, Output } from '../../host/generated/frames.js';
import { attempt } from '../../host/jobs/campaign/search/attempt.js';
import { runBatch } from '../../host/jobs/campaign/search/batch.js';
import { casesOf, describeCase } from '../../host/jobs/campaign/search/cases.js';
import { planSearch } from '../../host/jobs/campaign/search.js';
import { PLACES, sitesOf } from '../../host/jobs/campaign/search/sites.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { UnitFailure } from '../../host/simulator/target.js';
import { SYSTEMS, systemNamed } from '../../host/systems/index.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { scratch, zbms } from '../support/cli.js';
import { plantedUnit, releasing, scenarioWith } from './support.js';

const { operations } = systemNamed('zbms').search;
const SIGNAL = sitesOf('zbms').sites.find(({ name }) => name === 'signal');

function tryCase(site, steps, follower, target?) {
  const searched = { steps: steps.map(([operation, place]) => ({ operation, place })), follower };
  return attempt(site, scenarioSchema.parse(site.scenario), searched, target);
}

/** A unit that traps in the first frame for which this holds, so that a violation says where the train then was. */
const trappingAt = (isDue) => plantedUnit({
  before(input) {
    if (isDue(input)) throw new UnitFailure('planted');
  },
});

describe('the cases of a signal', () => {
  const names = new Set(casesOf(SIGNAL, operations).map(describeCase));

  it('hold every ordered pair, together at each place and at any two places in turn, with both drivers', () => {
    const [first, second] = [
      ['reopen-cab', 'begin-shunting', 'reverse', 'power-dip', 'isolate-and-restart', 'miss-group'],
      ['change-ends', 'signal-falls', 'signal-goes-dark'],
    ];
    const wanted = first.flatMap((one) => [...first, ...second].filter((other) => other !== one).flatMap((other) =>
      PLACES.flatMap((place, index) => ['next', ...PLACES.slice(index + 1)].flatMap((later) =>
        ['careful', 'heedless'].map((driver) => `${one} (${place}), ${other} (${later}), ${driver}`)))));
    expect([wanted.length, wanted.filter((name) => !names.has(name))]).toEqual([6 * 8 * 10 * 2, []]);
  });

  it('meet the places from the other side after a change of ends', () => {
    const after = (place) => ['next', ...PLACES]
      .filter((later) => names.has(`change-ends (${place}), power-dip (${later}), careful`));
    expect(PLACES.map(after)).toEqual([
      ['next'], ['next', 'beyond'], ['next', 'beyond'], ['next', 'antenna', 'astride', 'beyond'],
    ]);
  });

  it('end shunting only after it has begun', () => {
    const firsts = [...names].filter((name) => / end-shunting/.test(` ${name}`)).map((name) => name.split(' ')[0]);
    expect(new Set(firsts)).toEqual(new Set(['begin-shunting']));
  });
});

describe('an operation is done where the case says', () => {
  // The signal is at 600 m and its balises at 597 and 600 m. The train is 50 m long, with its antenna 3 m back.
  const FRONTS_M = { before: [560, 580], antenna: [600, 603], astride: [615, 635], beyond: [670, 690] };

  it.each(PLACES)('at rest: %s', (place) => {
    let wasOpen = false;
    const unit = trappingAt(({ contacts }) => {
      wasOpen ||= (contacts & Contact.CabA) !== 0;
      return wasOpen && !(contacts & Contact.CabA);
    });
    const { position_m, speed_kmh } = tryCase(SIGNAL, [['reopen-cab', place]], 'careful', unit).violation;
    expect([speed_kmh, position_m > FRONTS_M[place][0], position_m < FRONTS_M[place][1]]).toEqual([0, true, true]);
  });

  it('in motion: the signal falls with the antenna between its balises', () => {
    const { scenario } = tryCase(SIGNAL, [['signal-falls', 'antenna'], ['change-ends', 'next']], 'careful',
      trappingAt(({ contacts }) => (contacts & Contact.CabB) !== 0));
    const { at_m: frontM } = scenario.events.find(({ aspect }) => aspect === 'stop');
    expect([frontM > 599, frontM < 603]).toEqual([true, true]);
  });
});

describe('a case in which an operation never happened is counted', () => {
  it('when the unit ignores its key', () => {
    const deaf = plantedUnit({ before: (input) => input.setKeys(0, input.keys(0) & ~Key.Shunting) });
    const steps = [['begin-shunting', 'before']];
    expect(tryCase(SIGNAL, steps, 'careful', deaf).shortfall)
      .toEqual({ operation: 'begin-shunting', why: 'no-effect' });
    expect(tryCase(SIGNAL, steps, 'careful').shortfall).toBeUndefined();
  });

  it('when the train is held before the place', () => {
    const holding = plantedUnit({ after: (output) => (output.outputs &= ~Output.TractionAllowed) });
    const level = { ...SIGNAL, scenario: { ...SIGNAL.scenario, line: { ...SIGNAL.scenario.line, gradients: [] } } };
    expect(tryCase(level, [['reopen-cab', 'beyond']], 'heedless', holding).shortfall)
      .toEqual({ operation: 'reopen-cab', why: 'held' });
  });

  it('when the operation before has carried the train past the place', () => {
    expect(tryCase(SIGNAL, [['power-dip', 'antenna'], ['reopen-cab', 'astride']], 'heedless').shortfall)
      .toEqual({ operation: 'reopen-cab', why: 'overran' });
  });
});

it('the scenario of a violation replays it to the cycle', () => {
  const faulty = () => plantedUnit(releasing((output) => output.speedMmS > 6500));
  const steps = [['change-ends', 'beyond'], ['reverse', 'astride']];
  const { violation, scenario } = tryCase(SIGNAL, steps, 'heedless', faulty());
  expect(scenario.events.map(({ note }) => note)).toEqual(expect.arrayContaining(['change-ends', 'reverse']));
  expect(runTrial(scenarioSchema.parse(scenario), faulty()).violations[0]).toEqual(violation);
});

it('cases that are skipped for their beginning have the result that they would have had', () => {
  // This place lies behind the start, so no train gets there.
  const site = { ...SIGNAL, frontsM: { ...SIGNAL.frontsM, up: { ...SIGNAL.frontsM.up, before: 100 } } };
  const cases = casesOf(site, operations).filter(({ steps: [first, second], follower }) =>
    follower === 'heedless' && first?.place === 'before' && second?.operation === 'reverse');
  const outcome = ({ violation, shortfall }) => ({ violation, shortfall });
  const batch = runBatch({ site, cases });
  expect(batch.some(({ seconds }) => seconds === 0)).toBe(true);
  expect(batch.map(outcome))
    .toEqual(cases.map((one) => outcome(attempt(site, scenarioSchema.parse(site.scenario), one))));
});

it('shards share out all cases', () => {
  const numbers = (index, count) => planSearch({ system: 'ssc', shard: { index, count } }).batches
    .flatMap((batch) => batch.numbers);
  expect([1, 2, 3].flatMap((index) => numbers(index, 3)).sort((a, b) => a - b)).toEqual(numbers(1, 1));
});

it.each(SYSTEMS.map(({ name }) => name))('each operation that a small line of %s names exists', (name) => {
  const { smallLines, operations: known } = systemNamed(name).search;
  const named = smallLines.flatMap(({ only = [] }) => only);
  expect(named.filter((one) => !known.some((operation) => operation.name === one))).toEqual([]);
});

describe('zbms campaign --exhaustive', () => {
  const files = (line) => scratch({
    'line.json': JSON.stringify({ length_m: 1500, speed_limits: [{ from_m: 0, kmh: 40 }], ...line }),
    'vehicle.json': JSON.stringify(scenarioWith({ vehicle: { cycle_ms: 100 } }).vehicle),
  });
  const search = (path, ...args) => zbms(
    'campaign', '--exhaustive', '--line', path('line.json'), '--vehicle', path('vehicle.json'),
    '--out', path('out'), ...args,
  );

  it('finds the borders of a line, and gives the same result with any number of jobs', () => {
    const path = files({
      signals: [{ name: 'Far', at_m: 900 }, { name: 'Near', at_m: 1450, direction: 'down' }],
      temporary_restrictions: [{ from_m: 500, to_m: 600, kmh: 30, direction: 'down' }],
    });
    const [one, two] = ['1', '2'].map((jobs) => search(path, '--shard', '1/401', '--json', '--jobs', jobs));
    const { borders, left_out, total, cases } = JSON.parse(one.stdout);
    expect(borders.map(({ name }) => name)).toEqual([
      'slow zone at 500 m, going down', 'slow zone at 600 m, going down',
      'signal Far at 900 m, going up', 'signal Far at 900 m, going up, at stop',
    ]);
    expect([left_out, cases, two.stdout])
      .toEqual([['signal Near at 1450 m, going down'], Math.ceil(total / 401), one.stdout]);
    expect(one.stderr).toMatch(new RegExp(`^0 of ${cases} cases`));
  });

  it('refuses a line without a border', () => {
    expect(search(files({}))).toMatchObject({ status: 2, stderr: expect.stringContaining('has no border') });
  });

  it.each([
    [['--exhaustive', '--line', 'line.yaml'], '--vehicle'], [['--line', 'a', '--vehicle', 'b'], '--exhaustive'],
    [['--exhaustive', '--hours', '1'], '--hours'],
  ])('refuses %j', (args, word) => {
    expect(zbms('campaign', ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(word) });
  });
});
