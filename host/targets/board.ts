// Runs the firmware on a board in bench operation, real or emulated.
import { InputError } from '../base/errors.js';
import { INPUT_CAPACITY_BYTES, OUTPUT_CAPACITY_BYTES } from '../generated/frames.js';
import { CostUnit, FAILURE_MEANINGS, Failure, Operation, Refusal, type BoardStatus } from '../generated/link.js';
import { UnitFailure, type StepMeter, type Target } from '../simulator/target.js';
import type { Board } from './link/board.js';
import { LinkError, RefusedError, clause } from './link/link.js';
import { framedInput } from './remote.js';

function refuseUnfit(name: string, status: BoardStatus): void {
  if (status.operation === Operation.Live) {
    throw new InputError(`${name}: the board is live and takes no frames; fit its bench strap and reset it`);
  }
  if (status.failure === Failure.Module) throw new InputError(`${name}: ${clause(FAILURE_MEANINGS[status.failure])}`);
}

export class BoardTarget implements Target {
  readonly input = new Uint8Array(INPUT_CAPACITY_BYTES);
  readonly output = new Uint8Array(OUTPUT_CAPACITY_BYTES);
  readonly meter: StepMeter;

  private constructor(readonly board: Board, readonly statusAtStart: BoardStatus) {
    const unit = statusAtStart.costUnit === CostUnit.Cycles ? 'cycles' : 'instructions';
    this.meter = { unit, cost: 0, stackPeakBytes: 0, engineRamBytes: statusAtStart.engineRamBytes };
  }

  /** The target owns the board from here on, and closes it even if this fails. */
  static async open(board: Board): Promise<BoardTarget> {
    try {
      const status = await board.status();
      refuseUnfit(board.line.name, status);
      return new BoardTarget(board, status);
    } catch (error) {
      await board.close();
      throw error;
    }
  }

  async step(): Promise<void> {
    try {
      const { cost, output } = await this.board.step(framedInput(this.input));
      this.output.set(output.subarray(0, OUTPUT_CAPACITY_BYTES));
      this.meter.cost = cost.cost;
      this.meter.stackPeakBytes = cost.stackPeakBytes;
    } catch (cause) {
      if (cause instanceof LinkError) throw new UnitFailure(cause.message, { cause });
      if (!(cause instanceof RefusedError) || cause.refusal !== Refusal.Failed) throw cause;
      throw new UnitFailure(clause(FAILURE_MEANINGS[cause.failure]), { cause });
    }
  }

  close(): Promise<void> {
    return this.board.close();
  }
}
