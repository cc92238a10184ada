// How reading a line grows with its length, and how long the command takes to start.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../host/files/paths.js';
import { loadLine } from '../host/input/load.js';
import { median, processorSeconds, type Measurement } from './measure.js';

/** A gradient every 20 m and a signal every kilometre. */
function writeLine(folder: string, km: number, form: 'YAML' | 'CSV'): string {
  const gradients = Array.from({ length: km * 50 }, (_, index) => [index * 20, (index % 41) - 20.5]);
  const signals = Array.from({ length: km }, (_, index) => `\n  - { name: S${index}, at_m: ${index * 1000 + 500} }`);
  writeFileSync(join(folder, 'gradients.csv'), `from_m;permille\n${gradients.map((row) => row.join(';')).join('\n')}`);
  const listed = gradients.map(([fromM, permille]) => `\n  - { from_m: ${fromM}, permille: ${permille} }`).join('');
  const path = join(folder, 'line.yaml');
  writeFileSync(
    path,
    `length_m: ${km * 1000}\ngradients: ${form === 'CSV' ? 'gradients.csv' : listed}\nsignals:${signals.join('')}`,
  );
  return path;
}

async function growth(form: 'YAML' | 'CSV'): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'zbms-bench-'));
  const seconds = (km: number): Promise<number> => {
    const path = writeLine(folder, km, form);
    return processorSeconds(5, () => loadLine(path));
  };
  const [longS, shortS] = [await seconds(400), await seconds(40)];
  rmSync(folder, { recursive: true });
  return [
    { what: `read a 400 km line as ${form}`, value: longS, unit: 's', target: 2, isBetter: 'lower' },
    { what: `the same against 40 km as ${form}`, value: longS / shortS, unit: 'times', target: 15, isBetter: 'lower' },
  ];
}

function startUp(): Measurement {
  const seconds = Array.from({ length: 9 }, () => {
    const startMs = performance.now();
    const { status } = spawnSync(process.execPath, [packagePath('bin/zbms.js'), '--help']);
    if (status !== 0) throw new Error('zbms --help failed');
    return (performance.now() - startMs) / 1000;
  });
  return { what: 'zbms --help', value: median(seconds), unit: 's', target: 0.3, isBetter: 'lower' };
}

export async function measure(): Promise<Measurement[]> {
  return [...(await growth('YAML')), ...(await growth('CSV')), startUp()];
}
