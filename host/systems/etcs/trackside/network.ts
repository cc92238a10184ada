// The radio network between the unit's two modems and the RBCs: calls, delays, and the scenario's faults.
import { LinkState, RadioQuality, RbcCall } from '../../../generated/etcs.js';
import { InputMessage, OutputMessage } from '../../../generated/frames.js';
import type { Message } from '../../../protocol/frames/messages.js';
import type { World } from '../../../simulator/world.js';
import type { EtcsEvent } from '../model/keys.js';
import { EmergencyStops } from './emergency-stops.js';
import type { Interlocking } from './interlocking.js';
import type { Plan } from './plan.js';
import { packMessage, unpackMessage, type RadioMessage } from './radio-messages.js';
import { RbcSession } from './rbc.js';

/** Something on its way. It is lost if its call has ended by then. */
interface Transit { atS: number; call: Call; arrive(): void }
interface Call { modem: number; rbc: RbcSession; isConnected: boolean }

export class Network {
  /** The unit's latest measurements. */
  quality = new RadioQuality();
  /** Sees every message that is sent, in either direction. */
  onMessage: ((message: RadioMessage, rbc: number) => void) | undefined;
  private readonly world: World;
  private readonly calls: (Call | undefined)[] = [undefined, undefined];
  /** An RBC keeps its session over a lost connection, until the unit hangs up. */
  private readonly sessions: (RbcSession | undefined)[] = [undefined, undefined];
  private readonly stops = new EmergencyStops();
  private transits: Transit[] = [];
  private setUpS = 2;
  private delayS = 0.2;
  private readonly untilS = { lost: 0, interrupted: 0, silent: 0 };
  private isInterrupted = false;
  private nextFault: 'corrupt' | 'repeated' | undefined;
  private refusesShunting = false;
  private aspectChanges = 0;

  constructor(private readonly plan: Plan, private readonly interlockingNow: () => Interlocking) {
    this.world = plan.world;
  }

  private get connected(): Call[] {
    return this.calls.filter((call): call is Call => call?.isConnected === true);
  }

  private report(modem: number, state: number): void {
    this.world.input.send(InputMessage.RbcLink, modem, Uint8Array.of(state));
  }

  private later(afterS: number, call: Call, arrive: () => void): void {
    this.transits.push({ atS: this.world.timeS + afterS, call, arrive });
    this.transits.sort((a, b) => a.atS - b.atS);
  }

  /** Sends as the RBC that a modem is connected to. */
  toTrain(modem: number, message: RadioMessage): void {
    const call = this.calls[modem];
    if (!call?.isConnected) return;
    this.onMessage?.(message, call.rbc.number);
    const bytes = packMessage(message, this.plan.version);
    const fault = this.nextFault;
    this.nextFault = undefined;
    if (this.world.timeS < this.untilS.silent || fault === 'corrupt') call.rbc.noteGap();
    if (this.world.timeS < this.untilS.silent) return;
    const arrive = (): void =>
      this.world.input.send(InputMessage.RbcMessage, modem, fault === 'corrupt' ? bytes.subarray(0, -1) : bytes);
    this.later(this.delayS, call, arrive);
    if (fault === 'repeated') this.later(this.delayS, call, arrive);
  }

  private dial(modem: number, { rbc: id }: RbcCall): void {
    const { country, etcs } = this.plan.line;
    const number = id & 0x3fff;
    const known = this.sessions[modem];
    const rbc = known?.number === number ? known
      : new RbcSession(this.plan, this.interlockingNow, number, this.stops, (message) => this.toTrain(modem, message));
    const call = { modem, rbc, isConnected: false };
    this.sessions[modem] = rbc;
    this.calls[modem] = call;
    this.later(this.setUpS, call, () => {
      const exists = id >> 14 === country && number >= 1 && number <= etcs.handovers.length + 1;
      call.isConnected = exists && this.world.timeS >= this.untilS.lost;
      rbc.noteGap();
      this.report(modem, call.isConnected ? LinkState.Connected : LinkState.Failed);
    });
  }

  receive({ type, channel: modem, payload }: Message): void {
    const call = this.calls[modem];
    if (type === OutputMessage.RadioQuality) this.quality = RadioQuality.over(payload);
    if (type === OutputMessage.RbcCall && RbcCall.over(payload).connects) this.dial(modem, RbcCall.over(payload));
    else if (type === OutputMessage.RbcCall) this.calls[modem] = this.sessions[modem] = undefined;
    if (type !== OutputMessage.RbcMessage || !call?.isConnected) return;
    const message = unpackMessage(payload, this.plan.version);
    this.onMessage?.(message, call.rbc.number);
    this.later(this.delayS, call, () => {
      call.rbc.refusesShunting = this.refusesShunting;
      call.rbc.receive(message);
    });
  }

  transmit(): void {
    const { timeS, aspectChanges } = this.world;
    if (aspectChanges !== this.aspectChanges) for (const { rbc } of this.connected) rbc.review();
    this.aspectChanges = aspectChanges;
    if (this.isInterrupted !== timeS < this.untilS.interrupted) {
      this.isInterrupted = !this.isInterrupted;
      const state = this.isInterrupted ? LinkState.Interrupted : LinkState.Resumed;
      for (const { modem } of this.connected) this.report(modem, state);
    }
    while (!this.isInterrupted && this.transits.length > 0 && (this.transits[0] as Transit).atS <= timeS) {
      const { call, arrive } = this.transits.shift() as Transit;
      if (this.calls[call.modem] === call) arrive();
    }
  }

  /** A unit that restarts has forgotten its sessions. */
  reset(): void {
    this.calls.fill(undefined);
    this.sessions.fill(undefined);
    this.transits = [];
  }

  private handleStops({ rbc: order, stop_at_m: stopAtM }: EtcsEvent): void {
    const sessions = this.connected.map(({ rbc }) => rbc);
    const orderStop = (alongM?: number): void => {
      const id = this.stops.open();
      for (const rbc of sessions) rbc.orderStop(id, alongM);
    };
    if (order === 'emergency-stop') orderStop();
    if (stopAtM !== undefined) orderStop(this.world.route.sign * stopAtM);
    if (order !== 'revoke-stops') return;
    this.stops.revoke();
    for (const rbc of sessions) {
      rbc.noteGap();
      rbc.revokeStops();
      rbc.review();
    }
  }

  handle(event: EtcsEvent): void {
    const { radio, for_s: forS = Infinity } = event;
    this.setUpS = event.set_up_s ?? this.setUpS;
    this.delayS = event.delay_s ?? this.delayS;
    if (event.rbc === 'refuse-shunting') this.refusesShunting = true;
    this.handleStops(event);
    if (radio === 'corrupt' || radio === 'repeated') this.nextFault = radio;
    else if (radio) this.untilS[radio] = this.world.timeS + forS;
    if (radio !== 'lost') return;
    for (const { modem } of this.connected) {
      this.calls[modem] = undefined;
      this.report(modem, LinkState.Lost);
    }
  }
}
