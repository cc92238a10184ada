// Whether emergency calls can be made and heard. That takes a network which offers group calls to this SIM (RFI
// annex 3, II.1), so a modem that is merely registered, as when it roams, is not enough.
import { EventKind } from '../generated/events';
import { RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { Command, Outcome, command } from './at-command';
import { settings } from './settings';

const HOME_NETWORK = 1;
const ROAMING = 5;
/** A shorter loss of the network is shown, but is no fault. */
const GAP_MS = 10_000;
const PROBE_AGAIN_MS = 10_000;
/** An emergency call that fails this often in a row is a fault, whatever the cause. */
const MOST_FAILURES = 8;

/** `+CME ERROR`: the network lacks the service; it, the group or the priority is not subscribed; the SIM refuses. */
function deniesService(outcome: i32): bool {
  return (outcome >= 151 && outcome <= 154) || outcome == 160 || outcome == 161;
}

@unmanaged
export class Coverage {
  private lastReachedMs: i64;
  private probesAtMs: i64;
  /** As in `+CREG`. */
  private status: i32;
  /** A bit for each `Command` that was last denied the service. */
  private denials: i32;
  private failures: i32;
  private mustProbe: bool;
  isUseless: bool;

  get hasNetwork(): bool {
    return this.status == HOME_NETWORK || this.status == ROAMING;
  }

  get isDenied(): bool {
    return this.denials != 0;
  }

  /** For a modem that has failed, which is a fault of its own. */
  forgetNetwork(): void {
    this.status = 0;
  }

  noteStatus(status: i32): void {
    if (status == this.status) return;
    const hadNetwork = this.hasNetwork;
    this.status = status;
    this.denials = 0;
    this.mustProbe = this.hasNetwork;
    if (this.hasNetwork == hadNetwork) return;
    record(EventKind.Radio, hadNetwork ? RadioReason.NetworkLost : RadioReason.NetworkFound);
  }

  /** Switches the emergency group on. A modem without this optional command is judged by its lists and calls. */
  compose(): bool {
    if (!this.mustProbe && !(this.isDenied && clock.nowMs >= this.probesAtMs)) return false;
    this.mustProbe = false;
    this.probesAtMs = clock.nowMs + PROBE_AGAIN_MS;
    command.begin(Command.Probe, '+CGCS=').number(settings.emergencyGroup).text(',1');
    return true;
  }

  /** For the probe, the list of groups, and making or joining an emergency call. A call that works answers for all. */
  conclude(purpose: Command, outcome: i32): void {
    const isCall = purpose >= Command.Dial && this.hasNetwork;
    if (isCall) this.failures = outcome == Outcome.Ok ? 0 : min(this.failures + 1, MOST_FAILURES);
    if (deniesService(outcome) || (isCall && this.failures == MOST_FAILURES)) this.denials |= 1 << purpose;
    else if (outcome == Outcome.Ok) this.denials &= isCall ? 0 : ~(1 << purpose);
  }

  watch(hasModemFailed: bool): void {
    if (this.hasNetwork || hasModemFailed) this.lastReachedMs = clock.nowMs;
    const isUseless = this.isDenied || clock.nowMs - this.lastReachedMs > GAP_MS;
    if (isUseless && !this.isUseless) record(EventKind.Fault, RadioReason.NoEmergencyCalls, <i32>this.isDenied);
    this.isUseless = isUseless;
  }
}

export const coverage = changetype<Coverage>(memory.data(offsetof<Coverage>(), 8));
