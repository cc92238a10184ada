// The two outputs that telegrams switch (10.2, 17.8). They are not for safety functions.
import { EventKind, Reason } from '../../generated/events';
import { Output } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { TABLE_HEAD_BYTES, Table, zero } from '../../io/memory';
import { output } from '../../io/output';
import { OdometerFix } from '../../odometry/fix';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { settings } from './settings';
import { ItemKind, SwitchAction, items } from './track-message';

/** Two telegrams of seven operations. */
const CAPACITY = 14;

@unmanaged
class Operation {
  /** The odometer when the front of the train is at the place. */
  atMm: i64;
  action: SwitchAction;
  /** +1 if the odometer rises towards the place. */
  sign: i32;
}

const planned = Table.over<Operation>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Operation>(), 8), CAPACITY);

@unmanaged
class SwitchedOutputs {
  private pulseEndsMs: i64;
  private written: i32;
  private isSecondOn: bool;

  forget(): void {
    zero<SwitchedOutputs>(this);
    planned.clear();
  }

  /** An operation waits through every change of mode and cab, until the train passes a group the other way. */
  plan(fix: OdometerFix): void {
    const sign = position.isRunningTowardsA ? 1 : -1;
    if (planned.count > 0 && planned.within(0).sign != sign) planned.clear();
    for (let index = 0; index < items.count; index++) {
      const item = items.at(index);
      if (item.kind != ItemKind.Switch) continue;
      if (planned.isFull) {
        record(EventKind.Fault, Reason.TableFull);
        return;
      }
      const operation = planned.append();
      operation.atMm = fix.distanceMm + sign * (item.distanceMm - position.antennaToFrontMm);
      operation.action = item.value;
      operation.sign = sign;
    }
  }

  private perform(action: SwitchAction): void {
    if (action == SwitchAction.Pulse1) this.pulseEndsMs = clock.nowMs + settings.output1PulseMs;
    else this.isSecondOn = action == SwitchAction.On2;
  }

  writeOutputs(): void {
    for (let index = 0; index < planned.count; index++) {
      const operation = planned.at(index);
      if ((odometer.now.distanceMm - operation.atMm) * operation.sign < 0) continue;
      this.perform(operation.action);
      planned.remove(index--);
    }
    const state = <i32>(clock.nowMs < this.pulseEndsMs) | (<i32>this.isSecondOn << 1);
    if (state != this.written) record(EventKind.Track, ZbmsReason.SwitchedOutput, state);
    this.written = state;
    if (state & 1) output.outputs |= Output.Switched1;
    if (state & 2) output.outputs |= Output.Switched2;
  }
}

export const switchedOutputs = changetype<SwitchedOutputs>(memory.data(offsetof<SwitchedOutputs>(), 8));
