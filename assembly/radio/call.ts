// A call, and those that the radio keeps track of.
import { CallKind, DIGITS_BYTES } from '../generated/radio';
import { DigitString } from './digits';
import { isController } from './numbers';
import { settings } from './settings';

const EMERGENCY_PRIORITY = 0;
const LOWEST_PRIORITY = 4;
/** Teleservices in 3GPP TS 27.007, 11.1.1. */
export const GROUP_SERVICE = 17;
export const BROADCAST_SERVICE = 18;

/** Reserve `CALL_BYTES` for it: the other party's number follows its fields. */
@unmanaged
export class Call {
  kind: CallKind;
  /** A lower number wins. */
  priority: i32;
  service: i32;
  group: i32;
  area: u32;
  /** The driver made it. */
  isOwn: bool;
  /** The other party has answered. A group call needs no answer. */
  isThrough: bool;
  /** The driver's emergency call, after a try that failed. */
  isRepeated: bool;
  /** `number` is a functional number, which the network vouches for, and not a subscriber's. */
  hasFunctionalNumber: bool;

  get number(): DigitString {
    return changetype<DigitString>(changetype<usize>(this) + offsetof<Call>());
  }

  get exists(): bool {
    return this.kind != CallKind.None;
  }

  get isGroup(): bool {
    return this.kind >= CallKind.Group;
  }

  get isWithController(): bool {
    return this.hasFunctionalNumber && isController(this.number);
  }

  clear(): void {
    memory.fill(changetype<usize>(this), 0, CALL_BYTES);
  }

  set(other: Call): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), CALL_BYTES);
  }

  /** Nothing but an emergency call has the top priority, and one without a priority has the lowest. */
  setOneToOne(priority: i32): void {
    this.clear();
    this.kind = CallKind.OneToOne;
    this.priority = <u32>priority > <u32>LOWEST_PRIORITY ? LOWEST_PRIORITY : max(priority, EMERGENCY_PRIORITY + 1);
  }

  setGroup(service: i32, group: i32, area: u32, priority: i32): void {
    this.setOneToOne(priority);
    this.kind = group == settings.emergencyGroup ? CallKind.Emergency : CallKind.Group;
    if (this.kind == CallKind.Emergency) this.priority = EMERGENCY_PRIORITY;
    this.service = service;
    this.group = group;
    this.area = area;
    this.isThrough = true;
  }

  nameAs(other: Call): void {
    this.number.set(other.number);
    this.hasFunctionalNumber = other.hasFunctionalNumber;
  }

  isSameGroup(other: Call): bool {
    return this.isGroup && other.isGroup && this.group == other.group && this.area == other.area;
  }

  /** RFI annex 3, II.5. */
  outranks(other: Call): bool {
    return !other.exists || this.priority < other.priority;
  }
}

export const CALL_BYTES: i32 = offsetof<Call>() + DIGITS_BYTES;

/** The call that the modem is in. */
export const current = changetype<Call>(memory.data(CALL_BYTES, 4));
/** The call to dial, join or answer, for which `current` is closed first. */
export const next = changetype<Call>(memory.data(CALL_BYTES, 4));
/** A call from one party that waits for the driver. */
export const ringing = changetype<Call>(memory.data(CALL_BYTES, 4));
/** A group call that the driver has left, and that is not joined again. */
export const left = changetype<Call>(memory.data(CALL_BYTES, 4));
/** Scratch space: a call is described here and then handed to `calls`, which copies it. */
export const offered = changetype<Call>(memory.data(CALL_BYTES, 4));
