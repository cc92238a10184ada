// The ZBMS trackside, driver and vehicle control of one run.
import type { Message } from '../../protocol/frames/messages.js';
import { firstIndex } from '../../railway/route.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Guidance, Landmark, SystemRun } from '../../simulator/system.js';
import { BaliseField, type PlannedGroup } from '../../simulator/trackside/balise-field.js';
import { LoopField, type PlannedLoop } from '../../simulator/trackside/loop-field.js';
import type { RunEvent, World } from '../../simulator/world.js';
import { Guide } from './driver/guide.js';
import { Routine, WARNINGS_TO_ACKNOWLEDGE } from './driver/routine.js';
import { Leu } from './trackside/leu.js';
import type { LineData } from './trackside/line-data.js';
import { MagnetField } from './trackside/magnet-field.js';
import { hasLoop } from './trackside/orders.js';
import { LOOP_LEAD_M, Plan, type Group, type Passing } from './trackside/plan.js';
import { VehicleControl } from './vehicle-control.js';

const TRIPS = ['signal-passed-at-stop', 'default-telegram'];

export interface LaidGroup extends PlannedGroup { group: Group; programmed(): ReturnType<Leu['groupTelegrams']> }

export class ZbmsRun implements SystemRun {
  readonly balises: BaliseField<LaidGroup>;
  private readonly loops: LoopField;
  private readonly magnets: MagnetField;
  private readonly guide: Guide;
  private readonly routine: Routine;
  private readonly control: VehicleControl;
  /** The line data that an infill balise or a loop has last offered; the unit may or may not take them. */
  private infill: LineData | undefined;
  /** Becomes the driver's knowledge once the unit has read the whole group. */
  private nextData: { data: LineData | undefined; group: number } | undefined;
  private eventsSeen = 0;

  /** The line is planned for the scenario's train, unless a plan is given. A short run may lay only some groups. */
  constructor(
    private readonly world: World,
    readonly plan = new Plan(world.scenario.line, world.consist, (limit) => world.isInForce(limit)),
    groups = plan.groups,
  ) {
    const leu = new Leu(this.plan, (signal) => world.aspectOf(signal));
    this.balises = new BaliseField(world, groups.map((group) => this.layGroup(leu, group)));
    this.balises.onRead = (laid, place) => this.noteRead(laid, place);
    this.loops = new LoopField(world, this.layLoops(leu));
    this.magnets = new MagnetField(world, this.plan);
    this.guide = new Guide(world, this.plan);
    this.control = new VehicleControl(world);
    this.routine = new Routine(world, () => {
      const { supervision } = world.scenario.train_data;
      return supervision ? supervision === 'point' : this.plan.equipmentAt(world.train.frontM) !== 'continuous';
    });
  }

  get guidance(): Guidance {
    return this.guide.guidance;
  }

  get landmarks(): Landmark[] {
    const crossings = this.plan.line.level_crossings.map(({ name, at_m, length_m }): Landmark =>
      ({ kind: 'level-crossing', atM: at_m, toM: at_m + length_m, label: name ?? 'level crossing' }));
    return [...this.balises.landmarks, ...this.loops.landmarks, ...this.magnets.landmarks, ...crossings];
  }

  private layGroup(leu: Leu, group: Group): LaidGroup {
    const programmed = this.world.byAspects(() => leu.groupTelegrams(group));
    const { id, atM, count, entry } = group;
    const laidOffByM = entry?.laid_off_by_m;
    return { id, atM, count, laidOffByM, group, programmed, telegrams: () => programmed().telegrams };
  }

  private layLoops(leu: Leu): PlannedLoop[] {
    return Object.values(this.plan.routes).flatMap((route) => route.signals.filter(hasLoop).map((routeSignal) => {
      const { at_m: atM, release_zone_m: zoneM } = routeSignal.signal;
      const programmed = this.world.byAspects(() => leu.loopTelegram(route, routeSignal));
      const startM = atM - route.sign * (zoneM + LOOP_LEAD_M);
      // 13.4: the signal's group ends the loop. The unit misses it until there, and does not listen beyond.
      const endM = route.sign * (this.plan.passingAtSignal(routeSignal)?.exitM ?? routeSignal.atM);
      return {
        id: this.plan.loopNumber(routeSignal.signal),
        fromM: Math.min(startM, endM),
        toM: Math.max(startM, endM),
        telegram: () => {
          if (route === this.world.route) this.infill = programmed().data;
          return programmed().telegram;
        },
      };
    }));
  }

  private noteRead({ group, programmed }: LaidGroup, place: number): void {
    const { route, train } = this.world;
    const firstOwnPlace = route.sign === 1 || group.count === 1 ? 0 : Math.ceil(group.count / 2);
    if (place !== firstOwnPlace || train.velocityMs * train.facing < 0) return;
    const type = this.plan.typeOf(route, this.plan.passingOf(group, route.direction));
    const data = programmed()[route.direction];
    if (type === 'infill') this.infill = data;
    const isTaken = type === 'infill' ? !this.guide.isSignalClear : type === 'basic' || type === 'repositioning';
    this.nextData = isTaken ? { data, group: group.id } : undefined;
  }

  private watch({ event, reason, detail, mode }: RunEvent): void {
    if (event === 'warning' && WARNINGS_TO_ACKNOWLEDGE.includes(reason)) this.routine.hasWarning = true;
    if (event === 'balise-group' && detail === this.nextData?.group) {
      this.guide.learnFromGroup(this.nextData.data);
      this.nextData = undefined;
    }
    if (event === 'fault') this.guide.noteFault();
    if (TRIPS.includes(reason) && mode !== 'SH') this.guide.noteTrip();
    if (event !== 'release') return;
    if (reason === 'manual-release') this.guide.noteManualRelease();
    else this.guide.learn(this.infill);
  }

  /** What the next group of type 1 would say now. */
  private comingData(): LineData | undefined {
    const { route, train } = this.world;
    const antennaM = route.sign * (route.sign === 1 ? train.antennaAM : train.antennaBM);
    const passings = this.plan.passings[route.direction];
    let index = firstIndex(passings, ({ exitM }) => exitM > antennaM);
    while (index < passings.length && this.plan.typeOf(route, passings[index] as Passing) !== 'basic') index++;
    return this.balises.groups[route.sign === 1 ? index : passings.length - 1 - index]?.programmed()[route.direction];
  }

  operate(): void {
    const { events } = this.world;
    while (this.eventsSeen < events.length) this.watch(events[this.eventsSeen++] as RunEvent);
    this.guide.expected = this.nextData?.data;
    this.guide.foresee(this.comingData());
    this.guide.update(this.routine.display);
    this.routine.operate(this.guide.wantsManualRelease);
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

  handle(event: ScenarioEvent): void {
    if (event.driver ?? event.press ?? event.cab) this.guide.trippedBy = undefined;
    this.balises.handle(event);
    this.loops.handle(event);
    for (const crossing of event.crossing === undefined ? [] : this.plan.line.level_crossings) {
      if (crossing.name !== event.crossing) continue;
      this.plan.faultyCrossings[event.faulty ? 'add' : 'delete'](crossing);
      this.world.aspectChanges++;
    }
  }
}
