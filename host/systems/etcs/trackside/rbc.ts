// A simulated RBC's session with the train. It learns the train's reference, mode and level from its messages alone.
import { RBC_MESSAGE_BYTES } from '../../../generated/etcs.js';
import { NO_GROUP } from '../../../generated/frames.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import type { RouteSignal } from '../../../railway/route.js';
import { SIGNAL_STOP, type EmergencyStops } from './emergency-stops.js';
import type { Interlocking } from './interlocking.js';
import { ANNOUNCEMENT_M } from './leu.js';
import { NOW, NO_TIMEOUT, levelOfCode, linking, rbcFields, scaled } from './packets.js';
import type { Group, Plan } from './plan.js';
import { FromTrain, ToTrain, type RadioMessage } from './radio-messages.js';

const REPORT_EVERY_S = 5;
const REQUEST_LEAD_S = 20;
const REQUEST_EVERY_S = 10;
const HANDOVER_ORDER_M = 3000;
const BOTH_DIRECTIONS = 2;
const HEAD_BITS = 75;
/** M_MODE */
const MODES = ['FS', 'OS', 'SR', 'SH', 'UN', 'SL', 'SB', 'TR', 'PT', 'SF', 'IS', 'NL', 'LS', 'SN', 'RV'];
const WITH_AUTHORITY = ['FS', 'OS', 'LS'];
const SERVED = [...WITH_AUTHORITY, 'SR', 'UN'];

export class RbcSession {
  refusesShunting = false;
  private group: Group | undefined;
  /** The least distance along the route that the front has reached. */
  private frontM = -Infinity;
  private mode = 'SB';
  private level = 0;
  private hasTrainData = false;
  private isEnding = false;
  private hasOrderedHandover = false;
  /** The unit may hold a stop that has been revoked. */
  private owesRevocation = true;
  /** The value of `world.aspectChanges` when a signal was last protected by an emergency stop. */
  private protectedFor = -1;
  /** The signal that the last authority ended at, and what that authority was made from. */
  private heldAt: RouteSignal | undefined;
  private grantedFor = '';
  /** A driver who chose override gets no authority before this place. */
  private overridesToM = -Infinity;
  private stamp = 0;
  private trainClock = { stamp: 0, atS: 0 };

  constructor(
    private readonly plan: Plan, private readonly interlockingNow: () => Interlocking, readonly number: number,
    private readonly stops: EmergencyStops, private readonly transmit: (message: RadioMessage) => void,
  ) {}

  /** The RBC's stamps follow the train's clock as its last message showed it. */
  private send(id: number, fields: Fields = {}, packets: Packet[] = []): void {
    const elapsed = Math.floor((this.plan.world.timeS - this.trainClock.atS) * 100);
    this.stamp = Math.max(this.stamp + 1, this.trainClock.stamp + elapsed);
    const M_ACK = Number(id === ToTrain.Authority);
    const head = { NID_MESSAGE: id, T_TRAIN: this.stamp, M_ACK, NID_LRBG: this.group?.id ?? NO_GROUP };
    this.transmit({ fields: { ...head, ...fields }, packets });
  }

  private notePosition(report: Packet): void {
    const mode = MODES[Number(report.M_MODE)] ?? 'SF';
    if (mode === 'SR' && WITH_AUTHORITY.includes(this.mode)) this.overridesToM = this.heldAt?.atM ?? -Infinity;
    if (!WITH_AUTHORITY.includes(mode)) this.heldAt = undefined;
    this.mode = mode;
    this.level = levelOfCode(Number(report.M_LEVEL));
    this.group = this.plan.withId(Number(report.NID_LRBG));
    if (!this.group) return;
    const unitM = 10 ** (Number(report.Q_SCALE) - 1);
    const offsetM = Number(report.D_LRBG) * unitM * (report.Q_DLRBG === 1 ? 1 : -1);
    this.frontM = this.interlockingNow().route.sign * (this.group.atM + offsetM) - Number(report.L_DOUBTOVER) * unitM;
  }

  /** Where level 2 begins for this train; undefined if it is neither in it nor about to enter. */
  private get entryM(): number | undefined {
    const { route } = this.interlockingNow();
    if (this.level === 2) return -Infinity;
    const border = this.plan.borders(route).find(({ atM, level }) => level === 2 && atM >= this.frontM - 100);
    return border && border.atM - this.frontM < ANNOUNCEMENT_M + 100 ? border.atM : undefined;
  }

  private handoverOrder(referenceM: number): Packet[] {
    const { route } = this.interlockingNow();
    const borderM = Math.round(this.plan.rbcEndM(route, this.number));
    if (borderM < referenceM || borderM - referenceM > HANDOVER_ORDER_M || this.plan.levelAt(route, borderM) !== 2) {
      return [];
    }
    this.hasOrderedHandover = true;
    const accepting = rbcFields(this.plan.line.country, this.number + route.sign);
    return [scaled(131, route, { D_RBCTR: borderM - referenceM, ...accepting })];
  }

  /** `alongM` is the place of a conditional stop. */
  orderStop(NID_EM: number, alongM?: number): void {
    const { sign } = this.interlockingNow().route;
    this.stops.used.add(NID_EM);
    this.owesRevocation = true;
    if (alongM === undefined) return this.send(ToTrain.UnconditionalStop, { NID_EM });
    if (!this.group) return;
    const D_EMERGENCYSTOP = Math.min(Math.max(0, Math.floor(alongM - sign * this.group.atM)), 32_767);
    const shift = this.plan.version >> 4 === 2 ? { D_REF: 0 } : {};
    this.send(ToTrain.ConditionalStop, { NID_EM, Q_SCALE: 1, ...shift, Q_DIR: sign === 1 ? 1 : 0, D_EMERGENCYSTOP });
  }

  revokeStops(): void {
    if (!this.owesRevocation || this.stops.areHolding) return;
    this.owesRevocation = false;
    for (const NID_EM of this.stops.used) this.send(ToTrain.StopRevoked, { NID_EM });
  }

  /** A unit under an emergency stop refuses a shorter authority, so a signal that falls then needs another stop. */
  private protect(stop: RouteSignal): void {
    const { aspectChanges } = this.plan.world;
    const isKnown = this.protectedFor === aspectChanges || (stop === this.heldAt && this.grantedFor !== '');
    if (isKnown || !WITH_AUTHORITY.includes(this.mode)) return;
    this.protectedFor = aspectChanges;
    this.orderStop(SIGNAL_STOP, stop.atM);
  }

  /** Sends an authority if there is a new one to give. */
  private grant(isAsked: boolean): boolean {
    const { group, entryM, plan } = this;
    const state = `${group?.id} ${plan.world.aspectChanges} ${this.mode} ${this.level}`;
    const isServed = isAsked || (SERVED.includes(this.mode) && state !== this.grantedFor);
    if (!group || entryM === undefined || !isServed || !this.hasTrainData || this.isEnding) return false;
    const interlocking = this.interlockingNow();
    const { route, overruns: { current: overrun } } = interlocking;
    // No route is set for a train that has passed a signal at stop. It can go on only by override.
    if (overrun && !WITH_AUTHORITY.includes(this.mode)) return false;
    const heldM = this.heldAt && interlocking.isAtStop(this.heldAt.signal) ? this.heldAt.atM : Infinity;
    const stop = overrun ?? interlocking.stopFrom(Math.min(heldM, Math.max(plan.world.train.alongM, entryM)));
    if (this.stops.areHolding && stop) this.protect(stop);
    if (this.stops.areHolding || (this.mode === 'SR' && stop?.atM === this.overridesToM)) return false;
    this.revokeStops();
    const referenceM = route.sign * group.atM;
    const others = [
      ...linking(plan, route, group), interlocking.defaultGradient(referenceM), ...this.handoverOrder(referenceM),
    ];
    const roomBits = [RBC_MESSAGE_BYTES * 8 - HEAD_BITS];
    const [packets = []] = interlocking.grant({ referenceM, stop, medium: 'radio', others, roomBits });
    this.heldAt = stop;
    this.grantedFor = state;
    this.send(ToTrain.Authority, {}, packets.sort((a, b) => Number(b.NID_PACKET === 15) - Number(a.NID_PACKET === 15)));
    return true;
  }

  private end(): void {
    this.isEnding = true;
    this.send(ToTrain.General, {}, [
      { NID_PACKET: 42, Q_DIR: BOTH_DIRECTIONS, Q_RBC: 0, ...rbcFields(this.plan.line.country, this.number) },
    ]);
  }

  private answerReport(): void {
    const { plan } = this;
    this.revokeStops();
    const hasLeft = this.frontM - plan.world.consist.lengthM >= plan.rbcEndM(this.interlockingNow().route, this.number);
    const isHandedOver = hasLeft && WITH_AUTHORITY.includes(this.mode) && this.hasOrderedHandover;
    if (this.group && (isHandedOver || this.entryM === undefined)) this.end();
    else if (this.mode === 'PT') this.send(ToTrain.TripExitRecognised);
    else if (!this.grant(false)) this.send(ToTrain.General);
  }

  private sendParameters(): void {
    const Q_DIR = BOTH_DIRECTIONS;
    this.send(ToTrain.General, {}, [
      { NID_PACKET: 57, Q_DIR, T_MAR: REQUEST_LEAD_S, T_TIMEOUTRQST: NO_TIMEOUT, T_CYCRQST: REQUEST_EVERY_S },
      { NID_PACKET: 58, Q_DIR, Q_SCALE: 1, T_CYCLOC: REPORT_EVERY_S, D_CYCLOC: NOW, M_LOC: 1 },
    ]);
  }

  private answerRequest(): void {
    const isStart = this.mode === 'SB' || this.mode === 'PT';
    const D_SR = this.plan.line.etcs.national_values.staff_responsible_m ?? NOW;
    if (isStart && !this.stops.areHolding && !this.group) this.send(ToTrain.StaffResponsible, { Q_SCALE: 1, D_SR });
    else if (!this.grant(true)) this.send(ToTrain.General);
  }

  receive({ fields, packets }: RadioMessage): void {
    const answered = { T_TRAIN_2: fields.T_TRAIN };
    this.trainClock = { stamp: Number(fields.T_TRAIN), atS: this.plan.world.timeS };
    const report = packets.find(({ NID_PACKET: id }) => id === 0 || id === 1);
    if (report) this.notePosition(report);
    switch (fields.NID_MESSAGE) {
      case FromTrain.Initiation: return this.send(ToTrain.Version, { M_VERSION: this.plan.version });
      case FromTrain.Established: return this.sendParameters();
      case FromTrain.StartOfMission: return this.send(ToTrain.TrainAccepted);
      case FromTrain.PositionReport: return this.answerReport();
      case FromTrain.AuthorityRequest: return this.answerRequest();
      case FromTrain.ShuntingRequest:
        return this.send(this.refusesShunting ? ToTrain.ShuntingRefused : ToTrain.ShuntingAuthorised, answered);
      case FromTrain.StopAcknowledged: {
        const isRejected = fields.Q_EMERGENCYSTOP === (this.plan.version >> 4 === 2 ? 3 : 1);
        if (isRejected && fields.NID_EM === SIGNAL_STOP) this.orderStop(SIGNAL_STOP);
        break;
      }
      case FromTrain.EndOfMission: return this.end();
      case FromTrain.Termination: return this.send(ToTrain.TerminationAcknowledged);
      case FromTrain.TrainData:
        this.hasTrainData = true;
        this.grantedFor = '';
        this.send(ToTrain.TrainDataAcknowledged, answered);
        this.grant(false);
        break;
      default:
    }
  }

  /** Call when a signal has changed, or the emergency stops are revoked. */
  review(): void {
    this.grant(false);
  }

  /** After a gap in the connection, the last messages may not have arrived. */
  noteGap(): void {
    this.grantedFor = '';
    this.protectedFor = -1;
    this.owesRevocation = true;
  }
}
