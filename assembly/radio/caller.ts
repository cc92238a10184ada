// Who rings. The subscriber's number comes with every ring, but the functional number only once, before or after the
// first (3GPP TS 27.007, 7.26). It is therefore kept with the subscriber's number of the same moment.
import { DIGITS_BYTES } from '../generated/radio';
import { clock } from '../io/clock';
import { zero } from '../io/memory';
import { ringing } from './call';
import { DigitString } from './digits';

/** Lines that follow each other within this time are about one call. */
const SAME_CALL_MS = 1000;

const subscriber = changetype<DigitString>(memory.data(DIGITS_BYTES));
const functional = changetype<DigitString>(memory.data(DIGITS_BYTES));

@unmanaged
export class Caller {
  private subscriberUntilMs: i64;
  private functionalUntilMs: i64;

  forget(): void {
    zero<Caller>(this);
    subscriber.clear();
    functional.clear();
  }

  noteRing(): void {
    if (clock.nowMs < this.functionalUntilMs) this.name();
  }

  noteSubscriber(number: DigitString): void {
    if (number.isEmpty) return;
    if (!number.equals(subscriber) && clock.nowMs >= this.functionalUntilMs) functional.clear();
    subscriber.set(number);
    this.subscriberUntilMs = clock.nowMs + SAME_CALL_MS;
    if (ringing.exists) this.name();
  }

  private name(): void {
    ringing.hasFunctionalNumber = !functional.isEmpty;
    ringing.number.set(functional.isEmpty ? subscriber : functional);
  }

  noteFunctional(number: DigitString): void {
    if (number.isEmpty) return;
    if (clock.nowMs >= this.subscriberUntilMs) subscriber.clear();
    functional.set(number);
    this.functionalUntilMs = clock.nowMs + SAME_CALL_MS;
    if (ringing.exists) this.noteRing();
  }
}

export const caller = changetype<Caller>(memory.data(offsetof<Caller>(), 8));
