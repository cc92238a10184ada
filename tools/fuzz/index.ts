// `npm run fuzz`: the properties of tests/fuzz with many more cases. See docs/fuzzing.md.
import { randomInt } from 'node:crypto';
import { Command, InvalidArgumentError, Option } from 'commander';
import { FuzzFailure, fuzz } from './property.js';
import { TARGETS } from './targets.js';

interface Options { target?: string[]; seed?: number; cases?: number; path?: string; counts?: boolean }

const wholeFrom = (least: number) => (text: string): number => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) < 2 ** 31) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least} to ${2 ** 31 - 1}.`);
};

const command = new Command('npm run fuzz --')
  .addOption(new Option('--target <name...>', 'what to fuzz (default: all)').choices(Object.keys(TARGETS)))
  .option('--seed <number>', 'the same seed gives the same cases (default: a random one)', wholeFrom(0))
  .option('--cases <number>', 'cases for each target (default: some seconds\' worth)', wholeFrom(1))
  .option('--path <path>', 'replay the one case that a failure named')
  .option('--counts', 'list what the cases reached')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
const options = command.parse().opts<Options>();
const { path, seed = randomInt(2 ** 31) } = options;
if (path !== undefined && (!/^\d+(:\d+)*$/.test(path) || options.seed === undefined || options.target?.length !== 1)) {
  command.error('error: --path takes numbers with colons between them, and needs --seed and one --target');
}

for (const [name, target] of Object.entries(TARGETS).filter(([name]) => options.target?.includes(name) ?? true)) {
  const cases = path === undefined ? options.cases ?? target.cases : 1;
  const before = process.cpuUsage();
  try {
    const { counts } = await fuzz(name, target, { seed, cases, path });
    const { user, system } = process.cpuUsage(before);
    console.log(`${name}: ${cases} passed with seed ${seed}, in ${((user + system) / 1e6).toFixed(1)} s of CPU time`);
    const words = options.counts ? Object.keys(counts).sort() : [];
    for (const word of words) console.log(`${String(counts[word]).padStart(10)}  ${word}`);
  } catch (error) {
    if (!(error instanceof FuzzFailure)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
