// `npm run networks`: can `zbms check` be fooled? docs/check.md describes the experiment.
import { parseArgs } from 'node:util';
import { compare } from './compare.js';
import { checkedNetwork } from './networks.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    from: { type: 'string', default: '1' },
    to: { type: 'string', default: '200' },
    every: { type: 'string', default: '1' },
    pairs: { type: 'boolean', default: false },
  },
});

function whole(name: 'seed' | 'from' | 'to' | 'every'): number {
  if (/^[1-9]\d*$/.test(values[name])) return Number(values[name]);
  console.error(`--${name} must be a whole number above 0, not "${values[name]}"`);
  process.exit(2);
}

const [seed, from, to, every] = [whole('seed'), whole('from'), whole('to'), whole('every')];
const total = { refused: 0, accepted: 0, clean: 0, cases: 0, warned: 0, missed: 0 };
for (let number = from; number <= to; number++) {
  const sample = { every, first: number, pairs: values.pairs };
  const { verdict, cases, warned, missed } = compare(checkedNetwork(seed, number), sample);
  total[verdict]++;
  total.cases += cases;
  total.warned += warned.length;
  total.missed += missed.length;
  console.log(`network ${number}: ${verdict}, ${cases} cases, ${warned.length} overruns that the check warned of`);
  for (const { signal, where } of missed) console.log(`  MISSED ${signal}, from ${where}`);
}
console.log(`${total.accepted + total.clean} accepted, ${total.clean} of them without a warning of an overrun; ` +
  `${total.refused} refused. In ${total.cases} cases, ${total.warned} overruns that the check warned of, ` +
  `and ${total.missed} that it missed.`);
process.exitCode = total.missed > 0 ? 1 : 0;
