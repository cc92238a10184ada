// Something that runs a firmware module: Node itself, WAMR, an emulator or a board.

/** The unit gave no output frame: it trapped, overran its cycle or fell silent. Its outputs are off, so it brakes. */
export class UnitFailure extends Error {
  override name = 'UnitFailure';
}

/** What a board measured in its last step. */
export interface StepMeter {
  /** Instructions on the emulator, clock cycles on a chip. */
  readonly unit: 'instructions' | 'cycles';
  /** Of the module's `step` alone, with the interrupts that fell into it. */
  cost: number;
  /** Deepest use of the processor's stack since the board started. */
  stackPeakBytes: number;
  /** The most that the engine has held at once, the module's state included. */
  readonly engineRamBytes: number;
}

export interface Target {
  /** Write the next input frame here. The array stays the same for the target's life. */
  readonly input: Uint8Array;
  /** Holds the output frame after a step. */
  readonly output: Uint8Array;
  /** Only on a board or the emulator. */
  readonly meter?: StepMeter;
  /** Only a target outside this process returns a promise. Throws or rejects with `UnitFailure`. */
  step(inputBytes: number): Promise<void> | undefined;
  close(): Promise<void>;
}
