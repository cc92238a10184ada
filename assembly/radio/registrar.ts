// Keeps the network's register in step with the service, by follow-me requests (3GPP TS 23.094).
// A new number is registered before the old one is erased, so the driver can be reached throughout.
import { EventKind } from '../generated/events';
import { DIGITS_BYTES, RadioReason, Registration } from '../generated/radio';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { AtCommand, Command, Outcome, command } from './at-command';
import { ABSENT, line } from './at-line';
import { DigitString } from './digits';
import { dropCountryCode, trainOf } from './numbers';
import { ownNumber } from './service';
import { settings } from './settings';

const ANSWER_MS = 15_000;
const RETRY_MS = 5000;
const TAKEN_RETRY_MS = 30_000;

const enum Request { None, Register, Erase, AskHolder, ForceErasure }

const held = changetype<DigitString>(memory.data(DIGITS_BYTES));
const toErase = changetype<DigitString>(memory.data(DIGITS_BYTES));
const asked = changetype<DigitString>(memory.data(DIGITS_BYTES));
const scratch = changetype<DigitString>(memory.data(DIGITS_BYTES));
const holder = changetype<DigitString>(memory.data(DIGITS_BYTES));

@unmanaged
export class Registrar {
  /** When the pending request times out, or, if there is none, when the next may be sent. */
  private dueMs: i64;
  private request: Request;
  /** The step that a take-over has reached. */
  private takeOverStep: Request;
  private isTaken: bool;
  private mustPresent: bool;

  forget(): void {
    zero<Registrar>(this);
    held.clear();
    toErase.clear();
    asked.clear();
  }

  get state(): Registration {
    if (ownNumber.isEmpty) return Registration.None;
    if (held.equals(ownNumber)) return Registration.Registered;
    return this.isTaken && asked.equals(ownNumber) ? Registration.Taken : Registration.Pending;
  }

  /** Takes this cab's number from the radio that holds it. False if no other radio does. */
  takeOver(): bool {
    if (this.state != Registration.Taken) return false;
    this.takeOverStep = Request.AskHolder;
    if (this.request == Request.None) this.dueMs = 0;
    return true;
  }

  private ask(request: Request, operation: string, number: DigitString): AtCommand {
    this.request = request;
    this.dueMs = clock.nowMs + ANSWER_MS;
    return command.begin(Command.FollowMe, '+CUSD=1,').quote().text(operation).text('214*')
      .digits(settings.countryCode).digits(number);
  }

  private composeClaim(): void {
    if (!asked.equals(ownNumber)) {
      asked.set(ownNumber);
      this.isTaken = false;
      this.takeOverStep = Request.None;
    }
    const step = this.takeOverStep;
    this.takeOverStep = Request.None;
    if (step == Request.AskHolder) this.ask(step, '*#', asked).text('***#').quote();
    else if (step == Request.ForceErasure) this.ask(step, '##', asked).text('*88*').digits(holder).text('*#').quote();
    else this.ask(Request.Register, '**', asked).text('***#').quote();
  }

  /** The other party of a call sees the number as user-to-user information: tag 5, a length and swapped digits. */
  private composePresentation(): void {
    this.mustPresent = false;
    scratch.clear();
    if (!held.isEmpty) scratch.set(settings.countryCode);
    for (let index = 0; index < held.count; index++) scratch.add(held.digits(index));
    const pairCount = (scratch.count + 1) >> 1;
    command.begin(Command.Present, '+CUUS1=1,1,0,"0005').hex(pairCount, 2);
    for (let index = 0; index < 2 * pairCount; index++) {
      if ((index ^ 1) < scratch.count) command.character(scratch.digits(index ^ 1));
      else command.text('F');
    }
    command.text('"');
  }

  presentAgain(): void {
    this.mustPresent = !held.isEmpty;
  }

  private retire(): void {
    toErase.set(held);
    held.clear();
    this.mustPresent = true;
  }

  compose(): bool {
    if (this.mustPresent) {
      this.composePresentation();
      return true;
    }
    const waitsInVain = this.request == Request.None && this.isTaken && !asked.equals(ownNumber) && toErase.isEmpty;
    if (clock.nowMs < this.dueMs && !waitsInVain) return false;
    this.request = Request.None;
    if (ownNumber.isEmpty && toErase.isEmpty && !held.isEmpty) this.retire();
    if (!toErase.isEmpty) this.ask(Request.Erase, '##', toErase).text('***#').quote();
    else if (!held.equals(ownNumber)) this.composeClaim();
    return this.request != Request.None;
  }

  private retryAfter(delayMs: i32): void {
    this.request = Request.None;
    this.dueMs = clock.nowMs + delayMs;
  }

  conclude(outcome: i32): void {
    if (outcome != Outcome.Ok && this.request != Request.None) this.retryAfter(RETRY_MS);
  }

  private noteTaken(): void {
    if (!this.isTaken) record(EventKind.Radio, RadioReason.NumberTaken);
    this.isTaken = true;
    this.retryAfter(TAKEN_RETRY_MS);
  }

  private readRegistration(outcome: i32): void {
    if (outcome == settings.registeredOutcome) {
      this.retire();
      held.set(asked);
      this.isTaken = false;
      record(EventKind.Radio, RadioReason.Registered, trainOf(held));
    } else if (outcome == settings.takenOutcome) {
      this.noteTaken();
    } else {
      record(EventKind.Radio, RadioReason.RegistrationFailed, outcome);
      this.retryAfter(TAKEN_RETRY_MS);
    }
  }

  /** `+CUSD: <m>,"<outcome> ..."`, or the request by which another radio has taken the number. */
  readAnswer(): void {
    if (!line.skipFields().decode(4)) line.decode(2);
    if (line.takeWord('##214*')) {
      line.digits(scratch);
      if (!scratch.equals(held)) dropCountryCode(scratch);
      if (held.isEmpty || !scratch.equals(held)) return;
      asked.set(held);
      held.clear();
      this.mustPresent = true;
      this.noteTaken();
      return;
    }
    const outcome = line.pair();
    const request = this.request;
    if (request == Request.None) return;
    this.retryAfter(outcome == ABSENT ? RETRY_MS : 0);
    if (outcome == ABSENT) return;
    if (request == Request.Register) {
      this.readRegistration(outcome);
    } else if (request == Request.Erase) {
      // A refusal means that the number is no longer this radio's either.
      toErase.clear();
      record(EventKind.Radio, RadioReason.Deregistered);
    } else if (request == Request.AskHolder && outcome == settings.holderOutcome) {
      line.digits(holder);
      this.takeOverStep = Request.ForceErasure;
    }
  }
}

export const registrar = changetype<Registrar>(memory.data(offsetof<Registrar>(), 8));
