// Something that runs a firmware module: Node itself, WAMR, an emulator or a board.

/** The unit gave no output frame: it trapped, overran its cycle or fell silent. Its outputs are off, so it brakes. */
export class UnitFailure extends Error {
  override name = 'UnitFailure';
}

export interface Target {
  /** Write the next input frame here. The array stays the same for the target's life. */
  readonly input: Uint8Array;
  /** Holds the output frame after a step. */
  readonly output: Uint8Array;
  /** Only a target outside this process returns a promise. Throws or rejects with `UnitFailure`. */
  step(inputBytes: number): Promise<void> | undefined;
  close(): Promise<void>;
}
