// The system fault, after which a unit only brakes until its next power-on (ZBMS 18.16.4).
import { EventKind, Reason } from '../generated/events';
import { record } from '../io/events';

/** The first cause is the one that is kept. */
export let systemFault: i32 = Reason.None;

export function failSystem(reason: i32): void {
  if (systemFault != Reason.None) return;
  systemFault = reason;
  record(EventKind.Fault, reason);
}

export function forgetSystemFault(): void {
  systemFault = Reason.None;
}
