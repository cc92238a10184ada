// `zbms profile`: measures the steps of a workload on a target, and holds the worst one to a budget.
import { InputError } from '../base/errors.js';
import { plain } from '../base/text.js';
import { ResultFile, refuseOverwriting } from '../files/results.js';
import { readDocument } from '../input/load.js';
import { scenarioFrom } from '../input/model.js';
import { optionValue } from '../input/option.js';
import { searchFullTables } from '../jobs/profile/full-tables.js';
import { StepFailed, type Workload } from '../jobs/profile/measure.js';
import { profileOn } from '../jobs/profile/profile.js';
import { referenceScenario } from '../jobs/profile/reference.js';
import { profileText, verdict } from '../jobs/profile/summary.js';
import type { SystemName } from '../railway/additions.js';
import { integer, number } from '../railway/fields.js';
import type { Scenario } from '../railway/scenario.js';
import { systemFor, DEFAULT_SYSTEM, systemsWith } from '../systems/index.js';
import type { Tables } from '../systems/shared/workloads.js';
import { jsonLine, printError } from './terminal.js';

interface Options {
  on: string; system?: SystemName; tables?: Tables; trials?: string; budget?: string; report?: string; json?: boolean;
}

const DEFAULT_TRIALS = 300;

function readScenario(file: string | undefined, { system, report }: Options): Scenario {
  if (file === undefined) return referenceScenario(system ?? DEFAULT_SYSTEM);
  const inputs = new Set<string>();
  const scenario = scenarioFrom(readDocument(file, inputs));
  refuseOverwriting([report], inputs);
  if (system !== undefined && system !== scenario.system) {
    throw new InputError(`--system ${system} picks a reference workload, but ${file} is for ${scenario.system}`);
  }
  return scenario;
}

/** Checks the input at once, and leaves the search for later. */
function chooseWorkload(file: string | undefined, options: Options): () => Workload | Promise<Workload> {
  const { tables, trials, system = DEFAULT_SYSTEM } = options;
  if (tables === undefined) {
    if (trials !== undefined) throw new InputError('--trials is for the search that --tables starts');
    const scenario = readScenario(file, options);
    return () => ({ scenario, system: systemFor(scenario) });
  }
  const able = systemsWith('fullTables').map(({ name }) => name);
  if (file !== undefined || !able.includes(system)) {
    const titles = able.map((name) => name.toUpperCase()).join(' or ');
    throw new InputError(`--tables makes its own ${titles} workload, and takes no scenario and no other system`);
  }
  const trialCount = optionValue('--trials', trials, integer(1, 100_000).default(DEFAULT_TRIALS));
  return () => searchFullTables(tables, trialCount, system);
}

async function measureAndPrint(file: string | undefined, options: Options): Promise<number> {
  const budget = options.budget === undefined ? undefined : optionValue('--budget', options.budget, number(1, 1e12));
  const workload = chooseWorkload(file, options);
  const report = options.report === undefined ? undefined : new ResultFile(options.report);
  const { profile, course } = await profileOn(options.on, await workload());
  const passed = budget === undefined || profile.worst <= budget;
  const ending = budget === undefined ? '' : `\n\n${passed ? 'passed' : 'FAILED'}: ${verdict(profile, budget)}`;
  console.log(options.json ? jsonLine({ ...profile, budget, passed }) : profileText(profile) + ending);
  if (report) {
    report.write((await import('../jobs/profile/report.js')).profilePage(profile, course, budget));
    report.close();
    console[options.json ? 'error' : 'log'](plain(report.path));
  }
  return passed ? 0 : 1;
}

export async function profile(file: string | undefined, options: Options): Promise<number> {
  try {
    return await measureAndPrint(file, options);
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
    printError(error);
    return 1;
  }
}
