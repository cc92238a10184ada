// Switches one mutant on in every instance of the modules with mutants, and collects what their probes note.
import type { Mutant } from './instrument.js';

export const MOST_FUEL = 2 ** 31 - 1;

const variable = (value: number): WebAssembly.Global => new WebAssembly.Global({ value: 'i32', mutable: true }, value);

export class Selector {
  private readonly noted = new Set<number>();
  private surveyCount = 0;

  readonly imports = {
    mutation: {
      mutant: variable(-1),
      watched: variable(-1),
      fuel: variable(MOST_FUEL),
      note: (id: number): unknown => this.noted.add(id),
    },
  };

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
    // The probes keep the lowest byte, and take zero for no test.
    mutation.watched.value = mutant?.functionId ?? -1 - (this.surveyCount++ % 255);
    mutation.fuel.value = fuel;
    this.noted.clear();
  }

  get fuel(): number {
    return this.imports.mutation.fuel.value as number;
  }

  /** Since `select`: the statements that ran, and the mutants whose expression would have had another value. */
  get notedIds(): number[] {
    return [...this.noted];
  }
}
