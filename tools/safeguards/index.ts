// `npm run safeguards`: removes each brake command and each lowering of a limit in turn. See docs/campaign.md.
import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { parse } from 'yaml';
import { z } from 'zod';
import { SYSTEMS } from '../../host/systems/index.js';
import { readProducts, type Product } from '../firmware/products.js';
import { Firmware, type Safeguard } from './find.js';
import { Hunt } from './hunt.js';
import { compile, instrument } from './instrument.js';
import { report } from './report.js';
import { randomRun, searchRuns } from './runs.js';

const REASONS = 'tools/safeguards/redundant.yaml';

interface Options {
  system?: string[]; every: number; hours: number; seed: number; target: number; list?: true;
}

function whole(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const productsOf = (systems: typeof SYSTEMS): [string, Product][] => Object.entries(readProducts())
  .filter(([name]) => systems.some(({ product, radioProduct }) => name === product || name === radioProduct));

function readReasons(safeguards: readonly Safeguard[]): Record<string, string> {
  const reasons = z.record(z.string(), z.string().min(1)).parse(parse(readFileSync(REASONS, 'utf8')) ?? {});
  const stale = Object.keys(reasons).filter((name) => !safeguards.some((safeguard) => safeguard.name === name));
  for (const name of stale) console.error(`note: ${REASONS} names what the firmware no longer has: ${name}`);
  return reasons;
}

async function run(words: string[], options: Options): Promise<void> {
  const systems = SYSTEMS.filter(({ name }) => options.system?.includes(name) ?? true);
  const firmware = new Firmware(productsOf(SYSTEMS).map(([, { entry }]) => entry));
  const safeguards = firmware.safeguards();
  const isWanted = ({ name }: Safeguard): boolean => words.length === 0 || words.some((word) => name.includes(word));
  if (!safeguards.some(isWanted)) throw new Error(`no safeguard has ${words.join(' or ')} in its name; see --list`);
  if (options.list) return console.log(safeguards.filter(isWanted).map(({ name }) => name).join('\n'));

  const reasons = readReasons(safeguards);
  const texts = instrument(firmware, safeguards);
  const modules = new Map<string, WebAssembly.Module>();
  for (const [name, product] of productsOf(systems)) {
    modules.set(name, await compile(product, texts, safeguards.length));
  }
  const hunt = new Hunt(safeguards, modules, isWanted, Object.keys(reasons));
  for (const { name } of systems) {
    for (const searched of options.every > 0 ? searchRuns(name, options.every) : []) {
      if (hunt.open.length > 0) hunt.try(searched);
    }
    for (let [number, seconds] = [1, 0]; seconds < options.hours * 3600 && hunt.open.length > 0; number++) {
      seconds += hunt.try(randomRun(name, options.seed, number));
    }
    console.error(`after ${name}: ${hunt.open.length} not caught; the sound firmware failed in ${hunt.unsound} runs`);
  }
  const outcomes = hunt.outcomes.filter(({ safeguard }) => isWanted(safeguard));
  const { lines, hasPassed } = report(outcomes, reasons, options.target, words.length === 0);
  console.log(lines.join('\n'));
  process.exitCode = hasPassed ? 0 : 1;
}

try {
  await new Command('npm run safeguards --')
    .description('Removes each place that commands a brake or lowers a limit, and runs the campaign and the search.')
    .argument('[words...]', 'only the places with one of these in their file, function or text')
    .option('--list', 'only name the places')
    .addOption(new Option('--system <names...>', 'run only these systems').choices(SYSTEMS.map(({ name }) => name)))
    .option('--every <number>', 'take one case of the search in so many; 0 for none', whole, 7)
    .option('--hours <number>', 'of the random campaign, for each system', whole, 20)
    .option('--seed <number>', 'of the random campaign', whole, 1)
    .option('--target <percent>', 'exit with 1 below this', whole, 95)
    .exitOverride()
    .action(run)
    .parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(error instanceof Error ? error.message : String(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
