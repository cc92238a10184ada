// Written orders: only at rest, and complete only after read-back and control number (RFI annex 3, I.3 and III.7).
import { EventKind } from '../generated/events';
import { CallKind, OrderStep, RadioReason, StopState } from '../generated/radio';
import { record } from '../io/events';
import { current } from './call';
import { DigitString, MAX_VALUE_DIGITS } from './digits';
import { emergency } from './emergency';

/** An emergency call always includes the controller (III.2). */
export function isControllerOnLine(): bool {
  return current.kind == CallKind.Emergency || (current.isThrough && current.isWithController);
}

function isFormNumber(entry: DigitString): bool {
  return !entry.isEmpty && entry.count <= MAX_VALUE_DIGITS;
}

@unmanaged
export class Orders {
  step: OrderStep;
  private isRestart: bool;

  /** Each of the three steps returns false if it is refused. */
  begin(entry: DigitString, isRestart: bool, isAtRest: bool): bool {
    if (!isAtRest || !current.isThrough || !isFormNumber(entry)) return false;
    if (isRestart && (emergency.stop != StopState.Held || !isControllerOnLine())) return false;
    this.abandon();
    this.step = OrderStep.ReadBack;
    this.isRestart = isRestart;
    record(EventKind.Radio, RadioReason.OrderBegun, entry.valueOf(0, entry.count));
    return true;
  }

  readBack(): bool {
    if (this.step != OrderStep.ReadBack) return false;
    this.step = OrderStep.ControlNumber;
    return true;
  }

  complete(entry: DigitString): bool {
    if (this.step != OrderStep.ControlNumber || !isFormNumber(entry)) return false;
    this.step = OrderStep.None;
    const controlNumber = entry.valueOf(0, entry.count);
    record(EventKind.Radio, RadioReason.OrderComplete, controlNumber);
    if (this.isRestart) emergency.authoriseRestart(controlNumber);
    return true;
  }

  abandon(): void {
    if (this.step != OrderStep.None) record(EventKind.Radio, RadioReason.OrderAbandoned);
    this.step = OrderStep.None;
  }
}

export const orders = changetype<Orders>(memory.data(offsetof<Orders>()));
