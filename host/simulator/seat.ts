// The driver's seat: the one place where the true state of a run becomes what he can see, hear and touch.
import { Cab, Contact, Key, Output, Status } from '../generated/frames.js';
import { displayText } from '../protocol/frames/output.js';
import type { Aspect } from '../railway/line.js';
import type { Limit, Route } from '../railway/route.js';
import type { Duty } from '../railway/scenario.js';
import { SIGHT_M, type Desk, type Panel, type RouteBook, type TrainSheet, type View } from './driver/view.js';
import { distantSignalM, routeBook, trainSheet } from './route-book.js';
import type { World } from './world.js';

class UnitPanel implements Panel {
  private textCode = -1;
  private knownText = '';

  constructor(private readonly world: World) {}

  /** It changes seldom. */
  get text(): string {
    const { output } = this.world;
    const code = output.text(0) | (output.text(1) << 8) | (output.text(2) << 16) | (output.text(3) << 24);
    if (code !== this.textCode) this.knownText = displayText(output);
    this.textCode = code;
    return this.knownText;
  }

  get lamps(): number {
    return this.world.output.lamps;
  }

  get sounds(): number {
    return this.world.output.sounds;
  }

  get showsRest(): boolean {
    return (this.world.output.status & Status.Standstill) !== 0;
  }
}

export class Seat implements View {
  readonly panel: Panel;
  readonly desk: Desk;
  private edition: { route: Route; noticeChanges: number; book: RouteBook } | undefined;
  private readonly distantsM = new Map<object, number>();

  /** `furtherLimits` are those that the train-protection system adds to the route book. */
  constructor(
    private readonly world: World, private readonly furtherLimits: (route: Route) => Limit[],
    readonly train: TrainSheet = trainSheet(world.consist),
  ) {
    this.panel = new UnitPanel(world);
    this.desk = world.cabs;
  }

  /** He is told at once when a work site or a faulty level crossing comes or goes. */
  get book(): RouteBook {
    const { world, world: { route, noticeChanges } } = this;
    if (this.edition?.route !== route || this.edition.noticeChanges !== noticeChanges) {
      const inForce = { ...route, temporaryLimits: route.temporaryLimits.filter((limit) => world.isInForce(limit)) };
      this.edition = { route, noticeChanges, book: routeBook(inForce, world.consist, this.furtherLimits(inForce)) };
    }
    return this.edition.book;
  }

  get timeS(): number {
    return this.world.timeS;
  }

  get facing(): 1 | -1 {
    return this.world.train.facing;
  }

  get frontM(): number {
    return this.world.train.alongM;
  }

  get speedMs(): number {
    const { velocityMs, facing, reverser } = this.world.train;
    return velocityMs * facing * reverser;
  }

  /** The isolation switch bridges the unit's outputs. */
  private isWithheld(permission: number): boolean {
    return (this.world.output.outputs & permission) === 0 && !this.desk.isClosed(Contact.Isolation);
  }

  get isBraked(): boolean {
    return this.isWithheld(Output.EmergencyReleased);
  }

  get isTractionCut(): boolean {
    return this.isWithheld(Output.TractionAllowed);
  }

  get stopM(): number | undefined {
    return this.world.timetable.stopM;
  }

  get radioLimitKmh(): number {
    return this.world.radioLimitKmh;
  }

  get omitted(): ReadonlySet<Duty> {
    return this.world.omitted;
  }

  set omitted(duties: ReadonlySet<Duty>) {
    this.world.omitted = duties;
  }

  get lever(): number {
    return this.world.train.lever;
  }

  set lever(position: number) {
    this.world.train.lever = position;
  }

  get reverser(): 1 | -1 {
    return this.world.train.reverser;
  }

  set reverser(position: 1 | -1) {
    this.world.train.reverser = position;
  }

  leverFor(accelerationMs2: number): number {
    return this.world.train.leverFor(accelerationMs2);
  }

  holdPedal(isDown: boolean): void {
    const { held, occupied } = this.world.cabs;
    const pedal = isDown ? Key.Vigilance : 0;
    held[0] = (held[0] & ~Key.Vigilance) | (occupied === Cab.A ? pedal : 0);
    held[1] = (held[1] & ~Key.Vigilance) | (occupied === Cab.B ? pedal : 0);
  }

  aspectOf(index: number): Aspect | undefined {
    const { world, frontM, world: { route, train: { velocityMs } } } = this;
    const routeSignal = route.signals[index];
    if (!routeSignal) return undefined;
    const { signal, atM } = routeSignal;
    if (atM < frontM) {
      const isLast = (route.signals[index + 1]?.atM ?? Infinity) >= frontM;
      return isLast && velocityMs === 0 ? world.aspectOf(signal) : undefined;
    }
    const distantM = this.distantsM.get(routeSignal) ?? distantSignalM(route, this.train, routeSignal);
    this.distantsM.set(routeSignal, distantM);
    const seesDistant = frontM >= distantM - SIGHT_M && (frontM <= distantM || velocityMs === 0);
    return seesDistant || frontM >= atM - SIGHT_M ? world.aspectOf(signal) : undefined;
  }
}
