// The driving rules of ZBMS: what the driver keeps to, by the display and the signals that he has seen.
import { kmhToMs } from '../../../base/units.js';
import { Contact, Lamp, Sound } from '../../../generated/frames.js';
import type { Habits } from '../../../simulator/driver/habits.js';
import type { Lookout } from '../../../simulator/driver/lookout.js';
import { Guidance, type Approach, type Procedures } from '../../../simulator/driver/procedures.js';
import { DRAWING_UP_KMH } from '../../../simulator/driver/speed-choice.js';
import type { View } from '../../../simulator/driver/view.js';
import { WALKING_KMH, type Papers } from './papers.js';
import { RackSpeeds } from './racks.js';
import { Reading, type Shown } from './reading.js';
import { Routine } from './routine.js';

/** He has halted at a signal or its stop board once he stands this near it. */
const AT_HALT_M = 15;
/** The display says that the authority ends at a signal, but not at which. */
const TOWARDS_STOP: readonly Shown[] = ['stop-ahead', 'approach', 'release-offered', 'loop-silent', 'held'];
/** ZBMS 7.7 a. A train in SR that is allowed no more than this may be about to run onto a loop. */
const NO_LOOP_KMH = 10;

export class Guide implements Procedures {
  readonly guidance = new Guidance();
  private readonly reading = new Reading();
  private readonly routine: Routine;
  private readonly racks: RackSpeeds;
  private cab = 0;
  private hasOrder = false;
  /** The signal ahead that the unit has shown, by a warning or its display, to be the end of the authority. */
  private shownStop: number | undefined;
  /** The last signal at which he has halted. */
  private stoodBefore: number | undefined;
  /** 8.3: the curve to one stop can outlast continuous supervision, although the display no longer shows it. */
  private mayCarryCurve = false;

  constructor(private readonly view: View, private readonly papers: Papers) {
    this.routine = new Routine(view, papers);
    this.racks = new RackSpeeds(view, papers);
  }

  /** Whoever gives him keys to press, a cab or a way to drive lets him go on beyond a signal at stop. */
  takeOrder(): void {
    this.hasOrder = true;
  }

  private readDisplay(): void {
    const { view, reading, view: { desk, panel } } = this;
    const isUnitOff = view.isBraked && panel.lamps === 0;
    if (isUnitOff || desk.occupied !== this.cab || desk.isClosed(Contact.Isolation)) {
      reading.forget();
      this.racks.forget();
      this.shownStop = this.stoodBefore = undefined;
    }
    this.cab = desk.occupied;
    reading.read(view);
    if (reading.shown !== 'point') this.mayCarryCurve = reading.hasLineData;
  }

  private orderedKmh(): number {
    const { shown, kmh } = this.reading;
    if (shown === 'approach') return Infinity;
    return kmh ?? (shown === 'reduced' && this.view.panel.text !== 'L H ' ? this.papers.reducedKmh.lowest : Infinity);
  }

  /** 7.7 a. `r` alone says that the unit knows the loop, and the train's top speed that it may run on (18.10). */
  private get mustHeedLoops(): boolean {
    const { shown, kmh = Infinity } = this.reading;
    return shown === 'reduced' && kmh <= this.papers.reducedKmh.highest;
  }

  private get mayHaveCurve(): boolean {
    const { shown, hasLineData } = this.reading;
    return shown === 'point' ? this.mayCarryCurve : hasLineData && TOWARDS_STOP.includes(shown);
  }

  /** The first signal that he has seen at stop. The unit may learn only at the signal itself that it has cleared. */
  private suspectedStop(lookout: Lookout): number | undefined {
    const { shown } = this.reading;
    if (shown === 'point' && (this.shownStop ?? Infinity) < lookout.unpassed) this.mayCarryCurve = false;
    // In continuous supervision the display tells him when the unit has passed a signal too.
    const first = shown === 'stop-ahead' ? lookout.next : lookout.unpassed;
    const isOver = !this.mayHaveCurve || (this.shownStop ?? first) < first;
    if (isOver && shown !== 'released-by-hand') this.shownStop = undefined;
    if (!this.mayHaveCurve || first >= this.view.book.signals.length) return undefined;
    const isShown = shown === 'point' ? lookout.wasAtStop(first) : shown !== 'stop-ahead';
    if (this.guidance.isWarned || isShown) this.shownStop = first;
    if (this.shownStop === first) return first;
    for (let index = first; lookout.aspectOf(index) !== undefined; index++) if (lookout.wasAtStop(index)) return index;
    return undefined;
  }

  /** 18.13. Without an approach speed he walks on until the display or a warning tells him that he is held. */
  private approachTo(index: number): Approach {
    const { view, reading: { shown } } = this;
    const { approachKmh } = this.papers.signal(index);
    const isHeld = approachKmh === 0 && shown !== 'point' && this.shownStop === index && this.stoodBefore === index;
    if (isHeld) return { atM: view.frontM, kmh: 0 };
    return { atM: view.book.signals[index]?.atM ?? Infinity, kmh: approachKmh || WALKING_KMH };
  }

  /** 18.12.2, 18.13 */
  private mustHalt(index: number, lookout: Lookout): boolean {
    const { view: { panel, frontM }, reading } = this;
    const { needsHalt, haltM } = this.papers.signal(index);
    if (panel.showsRest && frontM > haltM - AT_HALT_M && this.stoodBefore !== index) {
      this.stoodBefore = index;
      // A warning on the way here may have had another cause, so only the display or a new one holds him.
      if (!lookout.wasAtStop(index)) this.shownStop = undefined;
    }
    return needsHalt && reading.hasLineData && index >= lookout.next && this.stoodBefore !== index;
  }

  private haltBefore(index: number, isNextAtStop: boolean): Approach {
    const { view: { frontM }, reading: { shown, kmh = Infinity } } = this;
    const { haltM, approachKmh, loopM = -Infinity } = this.papers.signal(index);
    // 18.3.2: a train in SR that runs onto a loop at stop is braked.
    if (shown === 'reduced' && kmh <= NO_LOOP_KMH && frontM < loopM) return { atM: loopM, kmh: DRAWING_UP_KMH };
    if (shown === 'loop-silent' && isNextAtStop) return { atM: frontM, kmh: 0 };
    const hasCurve = this.mayHaveCurve || (shown !== 'shunting' && this.papers.supervisedAt(haltM) === 'continuous');
    return { atM: haltM, kmh: hasCurve ? approachKmh || WALKING_KMH : DRAWING_UP_KMH };
  }

  private obeySignals(lookout: Lookout): void {
    const { guidance, view } = this;
    if (this.hasOrder) lookout.excuseOverrun();
    this.hasOrder = false;
    if (view.panel.text === 'un7_' && lookout.next < view.book.signals.length) lookout.assume(lookout.next, 'stop');
    const suspected = this.suspectedStop(lookout);
    guidance.approach = suspected === undefined || suspected === lookout.stop ? undefined : this.approachTo(suspected);
    const { shown, kmh = 0 } = this.reading;
    if (shown === 'approach' && kmh > 0) guidance.approach = { atM: view.frontM, kmh };
    const halt = suspected !== undefined && this.mustHalt(suspected, lookout) ? suspected : lookout.stop;
    const isNextAtStop = halt === lookout.stop && halt === lookout.next;
    guidance.halt = halt === undefined ? undefined : this.haltBefore(halt, isNextAtStop);
    const limitM = shown === 'shunting' ? this.papers.shuntingLimitM(view.frontM) : Infinity;
    if (limitM < (guidance.halt?.atM ?? Infinity)) guidance.halt = { atM: limitM, kmh: DRAWING_UP_KMH };
    if (lookout.hasOverrun) guidance.halt = { atM: view.frontM, kmh: 0 };
  }

  /** 18.12.1: only once he sees the signal clear. The release speed holds at once, so he must be below it. */
  private wantsRelease({ next, stop }: Lookout): boolean {
    const { view, reading } = this;
    return reading.shown === 'release-offered' && next !== stop && next < view.book.signals.length &&
      view.speedMs < kmhToMs(this.papers.signal(next).releaseKmh);
  }

  operate(lookout: Lookout, { reactionS }: Habits): void {
    const { guidance, reading, racks, view, view: { panel: { lamps, sounds } } } = this;
    this.readDisplay();
    const isIsolated = view.desk.isClosed(Contact.Isolation);
    guidance.mayMove = isIsolated || reading.shown !== 'nothing';
    // The buzzer also sounds for the causes that have a lamp of their own.
    guidance.isWarned = (lamps & Lamp.ServiceBrake) !== 0 ||
      ((sounds & Sound.Buzzer) !== 0 && (lamps & (Lamp.Warning | Lamp.Fault | Lamp.EmergencyBrake)) === 0);
    guidance.orderedKmh = this.orderedKmh();
    const rackKmh = racks.ceilingKmh();
    const lacksLineData = !reading.hasLineData && !isIsolated;
    guidance.limits = lacksLineData ? [...racks.limits(), ...(this.mustHeedLoops ? this.papers.loops() : [])] : [];
    if (reading.shown === 'released-by-hand') {
      // The release lasts a little beyond its signal.
      const released = Math.min(this.shownStop ?? lookout.next, view.book.signals.length - 1);
      guidance.ceilingKmh = released < 0 ? Infinity : this.papers.signal(released).releaseKmh;
    } else {
      guidance.ceilingKmh = lacksLineData ? rackKmh : Infinity;
    }
    this.obeySignals(lookout);
    this.routine.operate(reactionS, this.wantsRelease(lookout));
  }
}
