// Compiles modules with mutants, and keeps each until one of its sources changes.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { writeIfChanged } from '../files.js';
import type { Product } from '../firmware/products.js';
import { IDS_PER_FILE, addFuel, instrument, type Instrumented } from './instrument.js';

const PROBES = 'mutation-probes.ts';
/** Halves the time of a test. Optimising in full would take longer than it saves. */
const INLINING = ['--runPasses', 'vacuum,remove-unused-brs,inlining'];

const digestOf = (texts: (string | null)[]): string =>
  createHash('sha256').update(JSON.stringify(texts)).digest('hex').slice(0, 16);

export class Modules {
  readonly instrumented = new Map<string, Instrumented>();
  private readonly idCount: number;
  private readonly texts = new Map<string, string | null>([
    [PROBES, readFileSync(new URL('probes.as', import.meta.url), 'utf8')],
  ]);

  /** `files` get mutants. `folder` holds what was compiled. */
  constructor(files: string[], private readonly folder: string) {
    this.idCount = files.length * IDS_PER_FILE;
    files.forEach((file, index) => {
      const result = instrument(file, readFileSync(file, 'utf8'), index * IDS_PER_FILE);
      this.instrumented.set(file, result);
      this.texts.set(file, result.text);
    });
  }

  /** As the build compiles it, but not optimised and without its budget. */
  product({ entry, budget, constants = {} }: Product): Promise<Uint8Array> {
    const pages = String(Math.ceil((budget.stateBytes + this.idCount) / 65_536));
    const uses = Object.entries(constants).flatMap(([name, value]) => ['--use', `${name}=${value}`]);
    const memory = ['--initialMemory', pages, '--maximumMemory', pages];
    return this.compile([entry, '--config', 'asconfig.json', ...memory, ...uses, ...INLINING]);
  }

  spec(file: string): Promise<Uint8Array> {
    return this.compile([file, '--config', 'tests/firmware/asconfig.json', '--target', 'noCoverage']);
  }

  private read(file: string): string | null {
    if (!this.texts.has(file)) {
      const text = existsSync(file) ? readFileSync(file, 'utf8') : null;
      this.texts.set(file, text !== null && file.startsWith('assembly/') ? addFuel(file, text) : text);
    }
    return this.texts.get(file) ?? null;
  }

  private async compile(own: string[]): Promise<Uint8Array> {
    const options = [PROBES, ...own, '--use', `MUTATION_IDS=${this.idCount}`];
    const path = `${this.folder}/${digestOf(options)}`;
    const fingerprint = (sources: string[]): string => digestOf(sources.map((file) => this.read(file)));
    if (existsSync(`${path}.json`)) {
      const stamp = JSON.parse(readFileSync(`${path}.json`, 'utf8')) as { sources: string[]; hash: string };
      if (stamp.hash === fingerprint(stamp.sources)) return readFileSync(`${path}.wasm`);
    }
    const sources: string[] = [];
    let binary: Uint8Array | undefined;
    const { default: asc } = await import('assemblyscript/asc');
    const { error, stderr } = await asc.main([...options, '-o', 'module.wasm'], {
      readFile: (name, folder) => {
        sources.push(relative('.', resolve(folder, name)));
        return this.read(sources.at(-1) as string);
      },
      writeFile(name, content) {
        if (name.endsWith('module.wasm') && typeof content !== 'string') binary = content;
      },
    });
    if (error || !binary) throw new Error(`${own[0]} does not compile with mutants\n${stderr.toString()}`);
    writeIfChanged(`${path}.wasm`, binary);
    writeIfChanged(`${path}.json`, JSON.stringify({ sources, hash: fingerprint(sources) }));
    return binary;
  }
}
