// `zbms run`: runs scenarios, prints what happened and writes the files that were asked for.
import { InputError } from '../base/errors.js';
import { plain } from '../base/text.js';
import { ResultFile, refuseOverwriting } from '../files/results.js';
import { findScenarios } from '../input/find.js';
import { keepersFor } from '../jobs/log/keepers.js';
import { Course } from '../jobs/run/course.js';
import { junitXml } from '../jobs/run/junit.js';
import { hasPassed, tally, type Finished, type Outcome } from '../jobs/run/outcome.js';
import { runScenario } from '../jobs/run/run.js';
import { Sampler } from '../jobs/run/sampler.js';
import { timelineText } from '../jobs/run/timeline.js';
import { traceHeader, traceRows } from '../jobs/run/trace.js';
import { hasKilometres } from '../railway/kilometres.js';
import type { Scenario } from '../railway/scenario.js';
import { systemFor } from '../systems/index.js';
import { jsonLine, printError } from './terminal.js';

interface Options {
  on: string;
  json?: boolean;
  trace?: string;
  report?: string;
  junit?: string;
  log?: string;
  record?: string;
  modem?: string;
}

/** The chart libraries take a while to load, so only a report pays for them. */
const pages = (): Promise<typeof import('../jobs/run/run-page.js')> => import('../jobs/run/run-page.js');

async function runOne(
  file: string, scenario: Scenario, options: Options, trace: ResultFile | undefined, showsKm: boolean,
): Promise<Finished> {
  const { on, report, modem } = options;
  const { product } = systemFor(scenario, modem !== undefined);
  const keepers = keepersFor(options, product);
  const course = report === undefined ? undefined : new Course();
  const rowOf = traceRows(file, showsKm ? scenario.line : undefined);
  const sampler =
    (trace ?? course) &&
    new Sampler(product, (sample) => {
      trace?.write(rowOf(sample));
      course?.add(sample);
    });
  const startMs = performance.now();
  const observers = [sampler, course, ...keepers].filter((observer) => observer !== undefined);
  const result =
    modem === undefined
      ? await runScenario(scenario, { on, observers })
      : await (await import('../jobs/run/serial-modem.js')).runWithModem(scenario, modem, on, observers);
  for (const keeper of keepers) keeper.finish(result.digest);
  sampler?.finish();
  const seconds = (performance.now() - startMs) / 1000;
  return { file, result, seconds, section: course && (await pages()).runSection(file, scenario, result, course) };
}

function print(outcome: Outcome, { json }: Options): void {
  if ('error' in outcome) return printError(outcome.error);
  const { file, result } = outcome;
  const { name, passed, failures, ending, end, events, digest, summary } = result;
  const stops = result.stops.length > 0 ? result.stops : undefined;
  if (json) return console.log(jsonLine({ name, file, passed, failures, ending, end, events, digest, stops, summary }));
  const verdict = passed ? ['passed'] : failures.map((failure) => `FAILED: ${plain(failure)}`);
  console.log([plain(`${name} (${file})`), '', timelineText(result), '', plain(summary), ...verdict].join('\n'));
}

/** Bad input in one scenario does not keep the others from running. */
function asOutcome(file: string, error: unknown): Outcome {
  if (!(error instanceof InputError)) throw error;
  return { file, error: new InputError(`${file}: ${error.message}`, { cause: error }) };
}

export async function run(paths: string[], options: Options): Promise<number> {
  const inputs = new Set<string>();
  const scenarios = findScenarios(paths, inputs);
  const [first] = scenarios;
  if (scenarios.length === 1 && first && 'error' in first && options.junit === undefined) throw first.error;
  const resultPaths = [options.trace, options.junit, options.report];
  refuseOverwriting([...resultPaths, options.log, options.record], inputs);
  if (scenarios.length > 1 && (options.log ?? options.record) !== undefined) {
    throw new InputError(`--log and --record take one scenario, not ${scenarios.length}`);
  }
  const [trace, junit, report] = resultPaths.map((path) => (path === undefined ? undefined : new ResultFile(path)));
  const isList = scenarios.length > 1 && !options.json;
  const outcomes: Outcome[] = [];
  const showsKm = scenarios.some((found) => 'scenario' in found && hasKilometres(found.scenario.line));
  trace?.write(traceHeader(showsKm));
  for (const found of scenarios) {
    const outcome =
      'error' in found
        ? found
        : await runOne(found.file, found.scenario, options, trace, showsKm).catch((error: unknown) =>
            asOutcome(found.file, error),
          );
    outcomes.push(outcome);
    print(outcome, options);
    if (isList) console.log();
  }
  if (isList) console.log(tally(outcomes));
  junit?.write(junitXml(outcomes));
  report?.write((await pages()).runPage(outcomes));
  for (const file of [trace, junit, report]) file?.close();
  // With --json, standard output holds nothing but JSON.
  if (report) console[options.json ? 'error' : 'log'](plain(report.path));
  if (outcomes.some((outcome) => 'error' in outcome)) return 2;
  return outcomes.every(hasPassed) ? 0 : 1;
}
