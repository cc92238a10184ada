// What the optional contacts "braking" and "traction" rule out. Without them, the train may always be doing either.
import { Fitted } from '../generated/configuration';
import { Contact } from '../generated/frames';
import { vehicle } from '../io/configuration';
import { input } from '../io/input';
import * as limits from './limits';

const EFFORTS: i32 = Contact.Braking | Contact.Traction;
/** The bits of `Fitted` lie this far below their contacts. */
const FITTED_SHIFT = ctz<i32>(Contact.Braking) - ctz<i32>(Fitted.Braking);
/** A wheel needs this long at most to recover once the force on it has ended. */
const LINGERING_US = 1_000_000;

/** `Contact` bits: those that are closed or not fitted, and those that have been so of late. */
let present = 0;
let possible = 0;
let lingeringUs = 0;
let unfitted = 0;

/** The fastest that the speed can rise and fall at present. */
export let gainMmS2 = 0;
export let lossMmS2 = 0;

@inline
export function mayBrake(): bool {
  return (possible & Contact.Braking) != 0;
}

@inline
export function mayPull(): bool {
  return (possible & Contact.Traction) != 0;
}

export function powerOn(): void {
  present = possible = -1;
  unfitted = ~(<i32>vehicle.fitted) << FITTED_SHIFT;
}

export function update(elapsedUs: i32): void {
  const now = (input.contacts | unfitted) & EFFORTS;
  if (now != present) lingeringUs = LINGERING_US;
  else if (lingeringUs <= 0) return;
  present = now;
  lingeringUs -= elapsedUs;
  possible = lingeringUs > 0 ? possible | now : now;
  gainMmS2 = mayPull() ? limits.gainMmS2 : limits.coastingMmS2;
  lossMmS2 = mayBrake() ? limits.lossMmS2 : limits.coastingMmS2;
}
