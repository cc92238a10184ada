// How `zbms curves` sets up a system's curve module.

export interface CurveSystem {
  /** The module in build/. */
  product: string;
  configuration: Uint8Array;
  /** Called once the configuration is in the input frame. `firstPpm` is the first gradient, in parts per million. */
  configure(exports: WebAssembly.Exports, firstPpm: number): void;
}
