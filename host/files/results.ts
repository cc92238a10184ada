// Writing the files that a command was asked for.
import { closeSync, existsSync, mkdirSync, openSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../base/errors.js';

const BATCH_CHARACTERS = 2 ** 16;

export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new InputError(`${path}: cannot be written: ${(cause as Error).message}`, { cause });
  }
}

export function writeResultFile(path: string, content: string | Uint8Array): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  });
}

/** Opened at once, so that a wrong path is reported before the work, and then written piece by piece. */
export class ResultFile {
  private readonly file: number;
  private batch = '';

  constructor(readonly path: string) {
    this.file = writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(path, 'w');
    });
  }

  write(text: string): void {
    this.batch += text;
    if (this.batch.length >= BATCH_CHARACTERS) this.flush();
  }

  private flush(): void {
    writing(this.path, () => writeFileSync(this.file, this.batch));
    this.batch = '';
  }

  close(): void {
    this.flush();
    closeSync(this.file);
  }
}

/** `inputs` are real paths. */
export function refuseOverwriting(results: readonly (string | undefined)[], inputs: ReadonlySet<string>): void {
  const taken = new Set<string>();
  for (const path of results.filter((result) => result !== undefined)) {
    const real = existsSync(path) && !path.startsWith('/dev/') ? realpathSync(path) : resolve(path);
    if (inputs.has(real)) throw new InputError(`${path}: is an input file and would be overwritten`);
    if (taken.has(real)) throw new InputError(`${path}: is named for two results, and one would be lost`);
    taken.add(real);
  }
}
