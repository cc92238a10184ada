// `npm run mutate` and `npm run coverage`. See docs/mutation.md.
import { existsSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { filesBelow } from '../files.js';
import { readProducts } from '../firmware/products.js';
import { readEquivalents } from './equivalents.js';
import { finish } from './harness.js';
import type { Mutant } from './instrument.js';
import { Kills, keyOf } from './kills.js';
import { Modules } from './modules.js';
import { coverageReport, mutationReport, type Report, type Verdict } from './report.js';
import { Selector } from './selector.js';
import { loadTests, provideProducts } from './suites.js';
import { Trials } from './trials.js';

const CORE = ['assembly/odometry', 'assembly/supervision', 'assembly/unit', 'assembly/systems/zbms'];
/** The tests that judge the firmware's behaviour, and need no board, browser or other process. */
const CORE_TESTS = ['tests/curves', 'tests/etcs', 'tests/firmware', 'tests/italy', 'tests/odometry', 'tests/zbms'];
const OTHER_TESTS = ['tests/radio', 'tests/telegram'];
const FOLDER = 'build/mutation';
const EQUIVALENTS = 'tools/mutation/equivalents.yaml';
/** Named equivalents are tried too, in case a reason is wrong, but only briefly. */
const EQUIVALENT_MS = 100;

interface Options { tests?: string[]; coverage?: true; fresh?: true; target?: number; seconds: number }

function amount(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError('It must be a number that is not negative.');
  return Number(text);
}

function filesIn(paths: string[], wanted: RegExp, what: string): string[] {
  return [...new Set(paths.flatMap((path) => {
    if (!existsSync(path)) throw new Error(`${path} does not exist`);
    const files = (statSync(path).isDirectory() ? filesBelow(path) : [path]).filter((file) => wanted.test(file));
    if (files.length === 0) throw new Error(`${path} holds no ${what}`);
    return files;
  }))];
}

const sourcesIn = (paths: string[]): string[] =>
  filesIn(paths, /^assembly\/(?!generated\/).*\.ts$/, 'firmware source of assembly/');

function showProgress(what: string, done: number, count: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${what} ${done} of ${count}\x1b[K${done === count ? '\n' : ''}`);
  else if (done % 250 === 0 || done === count) console.error(`${what} ${done} of ${count}`);
}

async function surveyTests(files: string[], modules: Modules): Promise<Trials> {
  const selector = new Selector();
  const products = files.some((file) => file.endsWith('.test.ts')) ? Object.entries(readProducts()) : [];
  await provideProducts(products, modules, resolve(FOLDER, 'products'));
  selector.attach();
  const trials = new Trials(selector);
  const tests = await loadTests(files, modules);
  for (const [index, test] of tests.entries()) {
    await trials.survey(test);
    showProgress('test', index + 1, tests.length);
  }
  console.log(`${trials.testCount} tests pass; ${trials.leftOutCount} that start a process are left out`);
  return trials;
}

async function tryMutants(paths: string[], mutants: Mutant[], trials: Trials, options: Options): Promise<Report> {
  const equivalents = readEquivalents(EQUIVALENTS);
  const named = new Set(equivalents.map(({ key }) => key));
  const kills = new Kills(`${FOLDER}/kills.json`);
  const verdicts: Verdict[] = [];
  for (const mutant of mutants) {
    let killer = kills.lastKiller(mutant);
    if (options.fresh || !kills.stillHolds(mutant)) {
      const mostMs = Math.min(options.seconds * 1000, named.has(keyOf(mutant)) ? EQUIVALENT_MS : Infinity);
      killer = await trials.findKiller(mutant, killer, mostMs);
      kills.note(mutant, killer);
    }
    showProgress('mutant', verdicts.push({ ...mutant, killer }), mutants.length);
  }
  await trials.confirmKillers();
  kills.save();
  return mutationReport(paths, verdicts, equivalents, options.target ?? 95);
}

async function run(given: string[], options: Options): Promise<void> {
  const paths = given.map((path) => relative('.', path));
  const sources = sourcesIn(paths);
  const core = sourcesIn(CORE);
  const usualTests = sources.every((file) => core.includes(file)) ? CORE_TESTS : [...CORE_TESTS, ...OTHER_TESTS];
  const tests = options.tests ?? usualTests;
  const testFiles = filesIn(tests.map((path) => relative('.', path)), /\.(test|spec)\.ts$/, 'tests');
  // The core always has its mutants compiled in, so that the modules serve a run on any part of it.
  const modules = new Modules([...new Set([...core, ...sources])], `${FOLDER}/modules`);
  const parts = sources.flatMap((file) => modules.instrumented.get(file) ?? []);
  const trials = await surveyTests(testFiles, modules);
  const statements = parts.flatMap((part) => part.statements);
  let report = coverageReport(paths, statements, (id) => trials.isNoted(id), options.target ?? 98);
  if (!options.coverage) {
    // A line that does not run explains its survivors. With fewer tests most lines would be listed.
    if (!options.tests) console.log(report.lines.join('\n'));
    report = await tryMutants(paths, parts.flatMap((part) => part.mutants), trials, options);
  }
  await finish();
  console.log([...report.lines, ...trials.failures].join('\n'));
  process.exitCode = report.hasPassed && trials.failures.length === 0 ? 0 : 1;
}

try {
  await new Command('npm run mutate --')
    .description('Plants small faults in the firmware, one at a time, and lists those that no test notices.')
    .argument('[paths...]', 'files or folders of assembly/', CORE)
    .option('--tests <paths...>', 'files or folders of tests, in place of the usual ones')
    .option('--coverage', 'measure which lines run instead')
    .option('--fresh', 'try the mutants that an earlier run killed too')
    .option('--seconds <seconds>', 'CPU time after which a mutant counts as a survivor', amount, Infinity)
    .option('--target <percent>', 'exit with 1 below this (default: 95 of mutants, 98 of lines)', amount)
    .exitOverride()
    .action(run)
    .parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(error instanceof Error ? error.message : String(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
