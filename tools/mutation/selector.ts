// Switches one mutant on in every instance of the modules with mutants, and collects what their probes note.
import type { Mutant } from './instrument.js';

export const MOST_FUEL = 2 ** 31 - 1;

const variable = (value: number): WebAssembly.Global => new WebAssembly.Global({ value: 'i32', mutable: true }, value);

/** A module of its own, because a call into JavaScript for each probe would take several times as long. */
export const TALLY_SOURCE = 'export function note(id: i32): void { store<u8>(id, 1); }';

export class Selector {
  readonly imports: { mutation: Record<'mutant' | 'watched' | 'fuel', WebAssembly.Global> & { note: () => void } };
  private readonly noted: Buffer;

  constructor(tally: Uint8Array, idCount: number) {
    const { memory, note } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(tally))).exports as
      { memory: WebAssembly.Memory; note: () => void };
    this.noted = Buffer.from(memory.buffer, 0, idCount);
    this.imports = { mutation: { mutant: variable(-1), watched: variable(-1), fuel: variable(MOST_FUEL), note } };
  }

  /** The host and the tests instantiate the firmware without imports, so from now on every instance gets these. */
  attach(): void {
    const { imports } = this;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(module: WebAssembly.Module, own?: WebAssembly.Imports) {
        super(module, { ...own, ...imports });
      }
    };
  }

  /** Without a mutant, all probes are on. */
  select(mutant: Mutant | undefined, fuel = MOST_FUEL): void {
    const { mutation } = this.imports;
    mutation.mutant.value = mutant?.id ?? -1;
    mutation.watched.value = mutant?.functionId ?? -1;
    mutation.fuel.value = fuel;
    if (!mutant) this.noted.fill(0);
  }

  get fuel(): number {
    return this.imports.mutation.fuel.value as number;
  }

  /** Since `select`: the statements that ran, and the mutants whose expression would have had another value. */
  get notedIds(): number[] {
    const ids: number[] = [];
    for (let id = this.noted.indexOf(1); id >= 0; id = this.noted.indexOf(1, id + 1)) ids.push(id);
    return ids;
  }
}
