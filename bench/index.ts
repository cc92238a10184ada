// `npm run bench [NAME...]` runs every bench/*.bench.ts, or those named.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { formatTable } from '../host/base/text.js';
import type { Measurement } from './measure.js';

const wanted = process.argv.slice(2);
const names = readdirSync(new URL('.', import.meta.url))
  .flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? [])
  .filter((name) => wanted.length === 0 || wanted.includes(name));

const rows: string[][] = [];
for (const name of names) {
  const { measure } = (await import(`./${name}.bench.js`)) as { measure: () => Promise<Measurement[]> | Measurement[] };
  for (const { what, value, unit, target, isBetter } of await measure()) {
    const isMet = isBetter === 'lower' ? value <= target : value >= target;
    rows.push([what, String(Number(value.toPrecision(3))), String(target), unit, isMet ? 'met' : 'MISSED']);
  }
}
console.log(`${cpus()[0]?.model ?? 'unknown processor'}, Node ${process.versions.node}\n`);
console.log(formatTable(['benchmark', 'measured', 'target', 'unit', ''], rows));
