// The ETCS trackside, radio network and driver of one run.
import { ETCS_ACTION_WORDS } from '../../generated/etcs.js';
import { Contact, OutputMessage } from '../../generated/frames.js';
import type { Message } from '../../protocol/frames/messages.js';
import type { UserBits } from '../../protocol/telegram/bits.js';
import type { Packet } from '../../protocol/telegram/packet.js';
import type { Direction } from '../../railway/fields.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { Seat } from '../../simulator/seat.js';
import type { Landmark, SystemRun } from '../../simulator/system.js';
import { BALISE_SPACING_M, BaliseField, type PlannedGroup } from '../../simulator/trackside/balise-field.js';
import { LoopField, type PlannedLoop } from '../../simulator/trackside/loop-field.js';
import type { World } from '../../simulator/world.js';
import { Dmi, conditionsIn } from './display/dmi.js';
import { Guide } from './driver/guide.js';
import { codeOf, trainDataOf } from './model/configuration.js';
import type { EtcsEvent } from './model/keys.js';
import { etcsTrainSheet, furtherLimits, papersFor } from './route-book.js';
import { Interlocking } from './trackside/interlocking.js';
import { Leu } from './trackside/leu.js';
import { Network } from './trackside/network.js';
import { Overruns } from './trackside/overruns.js';
import { Plan, type Group } from './trackside/plan.js';

/** The cold movement detector notices more than this. */
const COLD_MOVEMENT_M = 0.5;

interface Side { interlocking: Interlocking; leu: Leu }

export class EtcsRun implements SystemRun {
  readonly plan: Plan;
  readonly dmi: Dmi;
  readonly network: Network;
  readonly balises: BaliseField;
  /** The payloads that the unit has passed on to ZUB and SIGNUM. */
  readonly forwarded: Uint8Array[] = [];
  readonly seat: Seat;
  readonly procedures: Guide;
  private sides: Record<Direction, Side>;
  private readonly loops: LoopField;
  private readonly overruns: Overruns;
  private readonly laid = new Map<Group, PlannedGroup>();
  private areLoopsFaulty = false;
  private isControllerNeutral = false;
  private poweredAtM = NaN;

  constructor(private readonly world: World) {
    const plan = (this.plan = new Plan(world));
    this.overruns = new Overruns(world);
    this.sides = { up: this.sideOf('up'), down: this.sideOf('down') };
    const interlockingNow = (): Interlocking => this.sides[world.route.direction].interlocking;
    this.balises = new BaliseField(world, plan.groups.map((group) => this.lay(group)));
    this.loops = new LoopField(world, this.allLoops());
    this.network = new Network(plan, interlockingNow);
    this.dmi = new Dmi(world);
    this.seat = new Seat(world, (route) => furtherLimits(plan, route), etcsTrainSheet(world.consist));
    this.procedures = new Guide(this.seat, this.dmi, papersFor(plan));
    world.cabs.set(Contact.NationalLink, true);
  }

  get landmarks(): Landmark[] {
    const { level_changes: changes, handovers } = this.plan.line.etcs;
    return [
      ...this.balises.landmarks,
      ...this.loops.landmarks,
      ...changes.map(({ at_m: atM, level }): Landmark => ({ kind: 'other', atM, label: `level ${level} above` })),
      ...handovers.map(({ at_m: atM }): Landmark => ({ kind: 'other', atM, label: 'RBC border' })),
    ];
  }

  private sideOf(direction: Direction): Side {
    const interlocking = new Interlocking(this.plan, this.world.routes[direction], this.overruns);
    return { interlocking, leu: new Leu(this.plan, interlocking) };
  }

  followPath(): void {
    this.plan.followPath();
    this.sides = { up: this.sideOf('up'), down: this.sideOf('down') };
    this.balises.follow(this.plan.groups.map((group) => this.laid.get(group) ?? this.lay(group)));
    this.loops.loops = this.allLoops();
  }

  /** The leading antenna meets the group's first balise in this cycle. */
  private isEntering(group: PlannedGroup): boolean {
    const { movedM, train: { facing, antennaAM, antennaBM } } = this.world;
    const firstM = this.balises.truePositionM(group) + (facing === 1 ? 0 : (group.count - 1) * BALISE_SPACING_M);
    const beyondM = ((facing === 1 ? antennaAM : antennaBM) - firstM) * facing;
    return beyondM >= 0 && beyondM <= Math.abs(movedM) + 1e-6;
  }

  /** Telegrams are made when a train needs them. While it passes, they change only if the group's signal falls. */
  private lay(group: Group): PlannedGroup {
    let made: { state: string; showsStop: boolean; telegrams: UserBits[] } | undefined;
    const telegrams = (): UserBits[] => {
      const { route: { direction }, aspectChanges } = this.world;
      const { leu } = this.sides[direction];
      const state = `${direction} ${aspectChanges} ${this.overruns.current?.atM}`;
      const showsStop = leu.showsStop(group);
      if (!made || (made.state !== state && (this.isEntering(laid) || (showsStop && !made.showsStop)))) {
        made = { state, showsStop, telegrams: leu.groupTelegrams(group) };
      }
      return made.telegrams;
    };
    const laid = { id: group.id, atM: group.atM, count: group.count, telegrams };
    this.laid.set(group, laid);
    return laid;
  }

  private layLoops({ leu, interlocking: { route } }: Side): PlannedLoop[] {
    return leu.loops.map((loop) => {
      const endsM = [route.sign * loop.fromM, route.sign * loop.signal.atM];
      let made: { state: string; telegram: UserBits } | undefined;
      const telegram = (): UserBits => {
        const state = `${this.areLoopsFaulty} ${this.world.aspectChanges}`;
        if (made?.state !== state) made = { state, telegram: leu.loopTelegram(loop, this.areLoopsFaulty) };
        return made.telegram;
      };
      return { id: loop.number, fromM: Math.min(...endsM), toM: Math.max(...endsM), telegram };
    });
  }

  private allLoops(): PlannedLoop[] {
    const given = (this.plan.line.etcs.loops ?? []).map(({ number: id, from_m: fromM, to_m: toM, packets }) => {
      const bits = this.sides.up.leu.givenLoopTelegram(id, packets as Packet[]);
      return { id, fromM, toM, telegram: (): UserBits => bits };
    });
    return [...Object.values(this.sides).flatMap((side) => this.layLoops(side)), ...given];
  }

  private detectColdMovement(): void {
    const { cabs, isPowered, train: { antennaAM } } = this.world;
    if (!isPowered) return;
    cabs.set(Contact.Unmoved, Math.abs(antennaAM - this.poweredAtM) <= COLD_MOVEMENT_M);
    this.poweredAtM = antennaAM;
  }

  private switchController(): void {
    const { cabs, train: { reverser } } = this.world;
    cabs.set(Contact.ControllerForward, !this.isControllerNeutral && reverser === 1);
    cabs.set(Contact.ControllerBackward, !this.isControllerNeutral && reverser === -1);
  }

  transmit(): void {
    const { etcs } = this.world.consist.vehicle;
    if (etcs.cold_movement_detector) this.detectColdMovement();
    if (etcs.direction_controller) this.switchController();
    this.overruns.update();
    this.sides[this.world.route.direction].interlocking.zones.watchTrain();
    this.balises.transmit();
    this.loops.transmit();
    this.network.transmit();
  }

  receive(message: Message): void {
    if (message.type === OutputMessage.EtcsDisplay) this.dmi.show(message.payload);
    else if (message.type === OutputMessage.TrackConditions) this.dmi.conditions = conditionsIn(message.payload);
    else if (message.type === OutputMessage.NationalPacket) this.forwarded.push(message.payload);
    else this.network.receive(message);
  }

  private handleOwn(event: EtcsEvent): void {
    const { dmi, world: { cabs, consist } } = this;
    if (event.enter) dmi.enter(trainDataOf(consist, event.enter), 'driver');
    if (event.from_train) dmi.enter(trainDataOf(consist, event.from_train), 'train');
    if (event.request) dmi.request(codeOf(ETCS_ACTION_WORDS, event.request), event.value);
    if (event.sleeping !== undefined) cabs.set(Contact.Sleeping, event.sleeping);
    if (event.national_link !== undefined) cabs.set(Contact.NationalLink, event.national_link);
    this.areLoopsFaulty = event.loops_faulty ?? this.areLoopsFaulty;
    this.isControllerNeutral = event.controller_neutral ?? this.isControllerNeutral;
    this.network.handle(event);
  }

  handle(event: ScenarioEvent): void {
    this.balises.handle(event);
    if (event.etcs) this.handleOwn(event.etcs);
    if (event.cab !== undefined || event.driver !== undefined) this.procedures.routine.restart();
    if (this.world.isPowered) return;
    this.dmi.display = undefined;
    this.dmi.conditions = [];
    this.network.reset();
  }
}
