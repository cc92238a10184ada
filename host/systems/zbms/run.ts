// The ZBMS trackside, driver and vehicle control of one run.
import type { Message } from '../../protocol/frames/messages.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { Seat } from '../../simulator/seat.js';
import type { Landmark, SystemRun } from '../../simulator/system.js';
import { BaliseField, type PlannedGroup } from '../../simulator/trackside/balise-field.js';
import { LoopField, type PlannedLoop } from '../../simulator/trackside/loop-field.js';
import type { World } from '../../simulator/world.js';
import { Guide } from './driver/guide.js';
import { furtherLimits, papersFor } from './route-book.js';
import { Leu } from './trackside/leu.js';
import { MagnetField } from './trackside/magnet-field.js';
import { hasLoop } from './trackside/orders.js';
import type { Group } from './trackside/groups.js';
import { LOOP_LEAD_M, Plan } from './trackside/plan.js';
import { VehicleControl } from './vehicle-control.js';

export interface LaidGroup extends PlannedGroup { group: Group; programmed(): ReturnType<Leu['groupTelegrams']> }

export class ZbmsRun implements SystemRun {
  readonly balises: BaliseField<LaidGroup>;
  readonly seat: Seat;
  readonly procedures: Guide;
  private readonly loops: LoopField;
  private magnets: MagnetField;
  private readonly control: VehicleControl;
  /** The signals that show that aspect. */
  private readonly auxiliary: Set<string>;

  /** The line is planned for the scenario's train, unless a plan is given. A short run may lay only some groups. */
  constructor(
    private readonly world: World,
    readonly plan = new Plan(world.line, world.consist, (limit) => world.isInForce(limit)),
    groups = plan.groups,
    private readonly leu = new Leu(plan, (signal) => world.aspectOf(signal)),
  ) {
    this.balises = new BaliseField(world, groups.map((group) => this.layGroup(group)));
    this.loops = new LoopField(world, this.layLoops());
    this.magnets = new MagnetField(world, this.plan);
    this.seat = new Seat(world, (route) => furtherLimits(plan, world.consist, route));
    this.procedures = new Guide(this.seat, papersFor(world, plan));
    this.control = new VehicleControl(world);
    this.auxiliary = new Set(plan.line.signals.filter(({ aspect }) => aspect === 'auxiliary').map(({ name }) => name));
  }

  get landmarks(): Landmark[] {
    const crossings = this.plan.line.level_crossings.map(({ name, at_m, length_m }): Landmark =>
      ({ kind: 'level-crossing', atM: at_m, toM: at_m + length_m, label: name ?? 'level crossing' }));
    return [...this.balises.landmarks, ...this.loops.landmarks, ...this.magnets.landmarks, ...crossings];
  }

  private layGroup(group: Group): LaidGroup {
    const programmed = this.world.byAspects(() => this.leu.groupTelegrams(group));
    const { id, atM, count, entry } = group;
    const laidOffByM = entry?.laid_off_by_m;
    return { id, atM, count, laidOffByM, group, programmed, telegrams: () => programmed().telegrams };
  }

  private layLoops(): PlannedLoop[] {
    return Object.values(this.plan.routes).flatMap((route) => route.signals.filter(hasLoop).map((routeSignal) => {
      const { at_m: atM, release_zone_m: zoneM } = routeSignal.signal;
      const programmed = this.world.byAspects(() => this.leu.loopTelegram(route, routeSignal));
      const startM = atM - route.sign * (zoneM + LOOP_LEAD_M);
      // 13.4: the signal's group ends the loop. The unit misses it until there, and does not listen beyond.
      const endM = route.sign * (this.plan.passingAtSignal(routeSignal)?.exitM ?? routeSignal.atM);
      return {
        id: this.plan.loopNumber(routeSignal.signal),
        fromM: Math.min(startM, endM),
        toM: Math.max(startM, endM),
        telegram: () => programmed().telegram,
      };
    }));
  }

  followPath(): void {
    const { world, plan } = this;
    plan.follow(world.line);
    this.balises.follow(plan.groups.map((group) => this.layGroup(group)));
    this.loops.loops = this.layLoops();
    this.magnets = new MagnetField(world, plan);
  }

  transmit(): void {
    this.control.act();
    this.balises.transmit();
    this.loops.transmit();
    this.magnets.transmit();
  }

  receive(message: Message): void {
    this.control.receive(message);
  }

  private noteAspect(name: string, aspect: ScenarioEvent['aspect']): void {
    const { world: { route, train }, plan: { onSightBeyond }, auxiliary } = this;
    const isPassed = route.signals.some(({ signal, atM }) => signal.name === name && atM < train.alongM);
    const staysOnSight = isPassed && aspect !== 'proceed' && (auxiliary.has(name) || onSightBeyond.has(name));
    onSightBeyond[staysOnSight ? 'add' : 'delete'](name);
    auxiliary[aspect === 'auxiliary' ? 'add' : 'delete'](name);
  }

  handle(event: ScenarioEvent): void {
    if (event.driver ?? event.press ?? event.cab) this.procedures.takeOrder();
    this.balises.handle(event);
    this.loops.handle(event);
    if (event.signal !== undefined) this.noteAspect(event.signal, event.aspect);
    for (const crossing of event.crossing === undefined ? [] : this.plan.line.level_crossings) {
      if (crossing.name !== event.crossing) continue;
      this.plan.faultyCrossings[event.faulty ? 'add' : 'delete'](crossing);
      this.world.aspectChanges++;
      this.world.noticeChanges++;
    }
  }
}
