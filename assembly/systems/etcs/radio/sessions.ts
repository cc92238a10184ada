// The two sessions, the orders that open and end them, the handover and the radio time-out
// (SUBSET-026 3.5.3, 3.15.1, 3.16.3.4; CCS-015).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { train } from '../../../supervision/train';
import { modes } from '../../../unit/mode-machine';
import { bits, incoming, origin, readDistanceMm, readScale, readWord } from '../language/incoming';
import { authority } from '../track/authority';
import { Demand, brakes } from '../train/brakes';
import { Reaction, national } from '../train/national-values';
import { WITH_AUTHORITY, onboard } from '../train/onboard';
import { Due, Phase, Role, Session } from './session';

export const MODEMS = 2;
export const NO_ERROR = -1;
const LAST_KNOWN_RBC = 16_383;
/** M_ERROR */
const CONNECTION_ERROR = 5;
/** NID_RADIO for the number that the modem has stored. */
export const SHORT_NUMBER: u32 = 0xffff_ffff;

const SESSIONS = memory.data(MODEMS * ((<i32>offsetof<Session>() + 7) & ~7), 8);

export function sessionOn(modem: i32): Session {
  return changetype<Session>(SESSIONS + <usize>((modem & 1) * ((<i32>offsetof<Session>() + 7) & ~7)));
}

@unmanaged
class Sessions {
  /** When the supervising RBC stamped its latest message. */
  private contactMs: i64;
  /** Where the supervision passes to the accepting RBC, and then where the rear leaves the former one. */
  private borderMm: i64;
  private rearBorderMm: i64;
  private lastRbc: i32;
  /** M_ERROR for the next position report. */
  error: i32;
  /** NID_MN */
  network: i32;
  private hasTimedOut: bool;

  powerOn(): void {
    zero<Sessions>(this);
    this.error = NO_ERROR;
    this.forgetHandover();
    for (let modem = 0; modem < MODEMS; modem++) sessionOn(modem).powerOn(modem);
  }

  forgetHandover(): void {
    this.borderMm = this.rearBorderMm = FAR_MM;
  }

  withRole(role: Role): Session | null {
    for (let modem = 0; modem < MODEMS; modem++) {
      if (sessionOn(modem).isOpen && sessionOn(modem).role == role) return sessionOn(modem);
    }
    return null;
  }

  /** The supervising session, once it is established. */
  get current(): Session | null {
    const session = this.withRole(Role.Supervising);
    return session != null && session.phase == Phase.Established ? session : null;
  }

  get establishedCount(): i32 {
    return <i32>(sessionOn(0).phase == Phase.Established) + <i32>(sessionOn(1).phase == Phase.Established);
  }

  sendToAll(due: Due): void {
    for (let modem = 0; modem < MODEMS; modem++) {
      if (sessionOn(modem).phase == Phase.Established) sessionOn(modem).due |= due;
    }
  }

  terminateAll(): void {
    for (let modem = 0; modem < MODEMS; modem++) sessionOn(modem).terminate();
    this.forgetHandover();
  }

  reportError(error: i32): void {
    if (this.establishedCount == 0) return;
    this.error = error;
    this.sendToAll(Due.PositionReport);
  }

  private find(rbc: i32): Session | null {
    for (let modem = 0; modem < MODEMS; modem++) {
      if (sessionOn(modem).isOpen && sessionOn(modem).rbc == rbc) return sessionOn(modem);
    }
    return null;
  }

  /** Another session in the same role ends. An accepting RBC leaves the supervising one its modem. */
  call(rbc: i32, numberHigh: u32, numberLow: u32, role: Role): void {
    if (this.find(rbc) != null) return;
    const replaced = this.withRole(role);
    if (replaced != null) replaced.terminate();
    const kept = this.withRole(role == Role.Accepting ? Role.Supervising : Role.Accepting);
    const modem = kept != null ? 1 - kept.modem : <i32>(sessionOn(0).phase != Phase.Idle);
    sessionOn(modem).open(rbc, numberHigh, numberLow, role);
    if (role == Role.Supervising) this.lastRbc = rbc;
  }

  private readRbc(): i32 {
    const rbc = bits.read(24);
    return (rbc & LAST_KNOWN_RBC) == LAST_KNOWN_RBC ? this.lastRbc : rbc;
  }

  /** From NID_RADIO on. A sleeping unit calls only if the order says so, and a shunting one never (4.4.8.1.5). */
  private readCall(rbc: i32, role: Role, isWanted: bool): bool {
    const numberHigh = readWord();
    const numberLow = readWord();
    const wakesSleeper = bits.readFlag();
    const calls =
      incoming.isApplying && isWanted && modes.current != Mode.SH && (wakesSleeper || modes.current != Mode.SL);
    if (calls) this.call(rbc, numberHigh, numberLow, role);
    return calls;
  }

  /** Packet 42. */
  readOrder(): void {
    const establishes = bits.readFlag();
    const rbc = this.readRbc();
    this.readCall(rbc, Role.Supervising, establishes);
    const session = this.find(rbc);
    if (incoming.isApplying && !establishes && session != null) session.terminate();
  }

  /** Packet 131. */
  readTransitionOrder(): void {
    readScale();
    const borderMm = origin.estimatedMm + readDistanceMm();
    const rbc = this.readRbc();
    const session = this.find(rbc);
    const isNews = onboard.level == Level.L2 && (session == null || session.role == Role.Accepting);
    if (this.readCall(rbc, Role.Accepting, isNews)) this.borderMm = borderMm;
  }

  /** Packet 45. */
  readNetwork(): void {
    const network = bits.read(24);
    if (incoming.isApplying) this.network = network;
  }

  noteContact(sentMs: i64): void {
    this.contactMs = max(this.contactMs, sentMs);
    if (clock.nowMs - this.contactMs <= national.contactMs) this.hasTimedOut = false;
  }

  private handOver(): void {
    const former = this.withRole(Role.Supervising);
    const accepting = this.withRole(Role.Accepting);
    // 3.15.1.3.5: the former RBC is obeyed until the accepting one can be sent a position report.
    if (former != null && accepting != null && accepting.phase != Phase.Established) return;
    this.rearBorderMm = this.borderMm;
    this.borderMm = FAR_MM;
    if (accepting == null) return;
    if (former != null) former.role = Role.Former;
    accepting.role = Role.Supervising;
    this.lastRbc = accepting.rbc;
    this.sendToAll(Due.PositionReport);
    record(EventKind.Radio, EtcsReason.Handover, accepting.rbc);
  }

  /** The service brake ends with the next message, or at rest, where the authority ends too. */
  private superviseContact(): void {
    if (onboard.level != Level.L2 || !modes.isIn(WITH_AUTHORITY)) this.noteContact(clock.nowMs);
    if (!this.hasTimedOut && clock.nowMs - this.contactMs > national.contactMs) {
      this.hasTimedOut = true;
      this.reportError(CONNECTION_ERROR);
      record(EventKind.Fault, EtcsReason.RadioTimeout, this.lastRbc);
      if (national.contactReaction == Reaction.Trip) onboard.orderTrip(EtcsReason.RadioTimeout, this.lastRbc);
      const isWanted = national.contactReaction == Reaction.ServiceBrake;
      brakes.demandService(Demand.RadioSilence, isWanted, EtcsReason.RadioTimeout);
    }
    if (!brakes.isDemanded(Demand.RadioSilence) || (this.hasTimedOut && !odometer.isStandstill)) return;
    if (this.hasTimedOut) authority.shortenTo(position.frontMm);
    brakes.demandService(Demand.RadioSilence, false, EtcsReason.RadioTimeout);
  }

  update(): void {
    if (position.frontMaxMm >= this.borderMm) this.handOver();
    if (position.frontMinMm - train.lengthMm >= this.rearBorderMm) {
      this.rearBorderMm = FAR_MM;
      this.sendToAll(Due.PositionReport);
    }
    this.superviseContact();
    for (let modem = 0; modem < MODEMS; modem++) sessionOn(modem).update();
  }
}

export const sessions = changetype<Sessions>(memory.data(offsetof<Sessions>(), 8));
