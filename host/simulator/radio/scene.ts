// Plays a scenario's radio events in the simulated network, and moves the train's modem from area to area.
import { Random } from '../../base/random.js';
import type { Happening } from '../../railway/radio-keys.js';
import { firstIndex } from '../../railway/route.js';
import type { World } from '../world.js';
import { radioOptionsOf } from './configuration.js';
import { Controller } from './controller.js';
import { SUBSCRIBER } from './mobile.js';
import { SimulatedModem } from './modem.js';
import { Network, type GroupCall, type Party, type Words } from './network.js';
import { driverNumber } from './routine.js';

const OTHER_SUBSCRIBER = '3138000999';
const EMERGENCY_PRIORITY = 0;
/** The controller's orders outrank every call but an emergency call. */
const ORDER_PRIORITY = 1;

export class Scene {
  readonly network: Network;
  readonly modem: SimulatedModem;
  readonly controller: Controller;
  private readonly otherDriver: Party = { isController: false };
  private otherTalks: { call: GroupCall; untilS: number } | undefined;
  /** What the controller has yet to tell this train. */
  private readonly errands: Words[] = [];

  constructor(private readonly world: World) {
    this.network = new Network(radioOptionsOf(world.scenario.vehicle));
    // A stream of its own, so that noise here changes no other chance event of the run.
    this.modem = new SimulatedModem(this.network, new Random(world.scenario.seed));
    this.controller = new Controller(this.network);
  }

  private get controllerNumber(): string {
    const { controller_prefix: prefix, controller_number: shortCode } = this.network.plan;
    return prefix === '' ? shortCode : `${prefix}01`;
  }

  private areaOfTrain(): number | undefined {
    const { radio_areas: areas } = this.world.scenario.line;
    if (areas.length === 0) return 1;
    const { frontM } = this.world.train;
    const area = areas[Math.max(0, firstIndex(areas, ({ from_m }) => from_m > frontM) - 1)]?.area;
    return area === 'none' ? undefined : area;
  }

  private callsOf(group: number, area: number | undefined): GroupCall[] {
    return this.network.calls.filter((call) => call.group === group && (area ?? call.area) === call.area);
  }

  /** RFI annex 3, III.6: if a train was alerted but does not hear the emergency call end, the controller rings it. */
  private endEmergency(area: number | undefined): void {
    const { mobile } = this.modem;
    const group = this.network.plan.emergency_group;
    const ending = this.callsOf(group, area);
    const alerts = [...mobile.known].filter((call) => call.group === group);
    const knowsOfEnd = ending.length > 0 && alerts.every((call) => call === mobile.group);
    for (const call of ending) this.controller.close(call);
    if (alerts.some(({ isOpen }) => isOpen)) return;
    mobile.known.clear();
    if (knowsOfEnd) mobile.hear('emergency-closed');
    else this.errands.push('emergency-ended');
  }

  private runErrands(): void {
    const [words] = this.errands;
    const { mobile } = this.modem;
    if (words === undefined) return;
    const controllerNumbers = [this.controllerNumber, this.network.plan.controller_number];
    const isWithController = controllerNumbers.includes(mobile.call?.number ?? '');
    if (mobile.group && this.network.isEmergency(mobile.group)) {
      // A new emergency has begun, so the driver is not told that the earlier one is over until this one is too.
      if (words === 'emergency-ended') return;
      this.controller.take(mobile.group);
      mobile.group.say(this.controller, words);
    } else if (isWithController && mobile.call?.isThrough) {
      mobile.hear(words);
    } else {
      if (!mobile.incoming && !isWithController) mobile.ring(this.controllerNumber, ORDER_PRIORITY);
      return;
    }
    this.errands.shift();
  }

  private letOtherTalk(untilS: number): void {
    const call = this.modem.mobile.group;
    call?.members.add(this.otherDriver);
    if (call?.requestChannel(this.otherDriver)) this.otherTalks = { call, untilS };
  }

  /** Another radio takes the train's number, by force if it is registered. */
  private takeNumber(): void {
    const number = driverNumber(this.world.scenario);
    if (this.network.holders.get(number) === SUBSCRIBER) {
      const request = `##214*${this.network.plan.country_code}${number}*88*${SUBSCRIBER}*#`;
      this.modem.report(`+CUSD: 0,"${this.modem.mobile.dialects.encode(request)}",15`, 'CUSD');
    }
    this.network.holders.set(number, OTHER_SUBSCRIBER);
  }

  play({ what, area, priority, from, for_s: forS = Infinity }: Happening): void {
    const { network, modem, controller } = this;
    const { plan } = network;
    const untilS = this.world.timeS + forS;
    const open = (group: number, level: number): void => {
      const where = area ?? this.areaOfTrain();
      if (where !== undefined) network.open(where, group, level, controller);
    };
    switch (what) {
      case 'emergency-call': return open(plan.emergency_group, EMERGENCY_PRIORITY);
      case 'emergency-end': return this.endEmergency(area);
      case 'group-call': return open(plan.train_group, priority ?? plan.train_group_priority);
      case 'group-end': return this.callsOf(plan.train_group, area).forEach((call) => controller.close(call));
      case 'call': return modem.mobile.ring(from ?? this.controllerNumber, priority ?? plan.call_priority);
      case 'call-end': return modem.mobile.endCall();
      case 'other-talks': return this.letOtherTalk(untilS);
      case 'number-taken': return this.takeNumber();
      case 'modem-restart': return modem.restart();
      case 'stop-order': this.errands.push('stop'); break;
      case 'restart-order': this.errands.push('restart'); break;
      case 'written-order': this.errands.push('written-order'); break;
      case 'modem-silent': modem.faults.silent = untilS; break;
      case 'modem-errors': modem.faults.errors = untilS; break;
      case 'no-group-calls': modem.faults.roaming = untilS; break;
      case 'modem-noise': modem.faults.noise = untilS; break;
    }
  }

  update(): void {
    const { timeS } = this.world;
    if (this.otherTalks && timeS >= this.otherTalks.untilS) {
      this.otherTalks.call.leave(this.otherDriver);
      this.otherTalks = undefined;
    }
    this.modem.mobile.moveTo(this.areaOfTrain());
    this.runErrands();
    this.modem.update(timeS);
  }
}
