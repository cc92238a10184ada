// `zbms profile`: measures the steps of a workload on a target, and holds the worst one to a budget.
import { InputError } from '../errors.js';
import { readDocument } from '../input/document.js';
import { scenarioFrom } from '../input/load.js';
import { optionValue } from '../input/option.js';
import { number } from '../model/fields.js';
import type { Scenario, SystemName } from '../model/scenario.js';
import { StepFailed } from '../profile/measure.js';
import { profileOn } from '../profile/profile.js';
import { referenceScenario } from '../profile/reference.js';
import { profileText, verdict } from '../profile/summary.js';
import { systemFor } from '../systems/index.js';
import { ResultFile, refuseOverwriting } from './files.js';
import { jsonLine, plain, printError } from './terminal.js';

interface Options { on: string; system?: SystemName; budget?: string; report?: string; json?: boolean }

function readScenario(file: string | undefined, { system, report }: Options): Scenario {
  if (file === undefined) return referenceScenario(system ?? 'zbms');
  const inputs = new Set<string>();
  const scenario = scenarioFrom(readDocument(file, inputs));
  refuseOverwriting([report], inputs);
  if (system !== undefined && system !== scenario.system) {
    throw new InputError(`--system ${system} picks a reference workload, but ${file} is for ${scenario.system}`);
  }
  return scenario;
}

async function measureAndPrint(file: string | undefined, options: Options): Promise<number> {
  const budget = options.budget === undefined ? undefined : optionValue('--budget', options.budget, number(1, 1e12));
  const scenario = readScenario(file, options);
  const { profile, course } = await profileOn(options.on, { scenario, system: systemFor(scenario) });
  const passed = budget === undefined || profile.worst <= budget;
  if (options.json) console.log(jsonLine({ ...profile, budget, passed }));
  else console.log(profileText(profile));
  if (budget !== undefined && !options.json) console.log(`\n${passed ? 'passed' : 'FAILED'}: ${verdict(profile, budget)}`);
  if (options.report !== undefined) {
    const report = new ResultFile(options.report);
    report.write((await import('../profile/report.js')).profilePage(profile, course, budget));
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
