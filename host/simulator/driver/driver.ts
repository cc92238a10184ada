// The driver at the lever, with his lapses. docs/driver.md states the rules that he follows.
import { Random } from '../../base/random.js';
import { kmhToMs } from '../../base/units.js';
import { Cab, KEY_WORDS, Lamp } from '../../generated/frames.js';
import type { DriverChoice, DriverStyle, Duty } from '../../railway/scenario.js';
import { Caution } from './caution.js';
import { carefulHabits, lateHabits, type Habits } from './habits.js';
import { Lookout } from './lookout.js';
import type { Procedures } from './procedures.js';
import { Noticed } from './reaction.js';
import { SpeedChoice } from './speed-choice.js';
import type { View } from './view.js';

const THINKING_S = 0.2;
/** The driver makes up a difference in speed over this time. */
const SETTLING_S = 0.4;
const HEEDLESS_SHARE = 1.25;
const RANDOM_KEY_CHANCE = 0.1;
const MOST_ATTEMPTS = 10;
const SAME_PLACE_M = 10;
const ALL_KEYS = Object.keys(KEY_WORDS).map(Number);
/** Keeps his draws apart from those of the faults. */
const RANDOM_STREAM = 0x44_52_56;

type Style = DriverStyle | 'holds';
/** These choose their speed by the route book. */
const BY_THE_BOOK: readonly Style[] = ['careful', 'random-keys', 'late', 'overlooks-signals'];
const UNHEEDING_STYLES: readonly Style[] = ['holds', 'heedless', 'overlooks-signals', 'coasts'];
/** A driver who ignores the unit does not reset its brake or release a curve either. */
const UNHEEDING: readonly Duty[] = ['reset', 'release'];
const ALL_DUTIES: readonly Duty[] = ['start-up', 'acknowledge', 'change-over', 'vigilance', 'radio', ...UNHEEDING];

/** The rules for running on with failed protection. */
export interface FailureRules { limitKmh(isExcludedByOrder: boolean, lacksCode: boolean): number }

export class Driver {
  /** Set while a scenario or a person has taken the lever. */
  fixedLever: number | undefined;
  private style: Style = 'absent';
  private isUnheeding = false;
  private holdMs = 0;
  private wantedMs = 0;
  private thinksAtS = 0;
  private cab: number = Cab.None;
  private habits: Habits;
  private way: { facing: number; lookout: Lookout; choice: SpeedChoice } | undefined;
  private caution = new Caution();
  private readonly orderedKmh = new Noticed(Infinity);
  private readonly attempts = { atM: 0, brakes: 0, warnings: 0, isBraked: false, isWarned: false };
  private readonly random: Random;

  constructor(
    private readonly view: View, private readonly procedures: Procedures, private readonly failureRules: FailureRules,
    seed: number,
  ) {
    this.random = new Random(seed, RANDOM_STREAM);
    this.habits = carefulHabits(this.random);
  }

  become(choice: DriverChoice): void {
    const given = typeof choice === 'string'
      ? { style: choice, hold_kmh: undefined, reverse: false, omits: [] }
      : choice;
    this.style = given.hold_kmh === undefined ? (given.style ?? 'careful') : 'holds';
    this.holdMs = kmhToMs(given.hold_kmh ?? 0);
    this.fixedLever = undefined;
    this.thinksAtS = 0;
    this.attempts.warnings = 0;
    this.caution = new Caution();
    this.drawHabits();
    this.view.reverser = given.reverse ? -1 : 1;
    this.isUnheeding = UNHEEDING_STYLES.includes(this.style);
    const neglected = this.style === 'absent' ? ALL_DUTIES : this.isUnheeding ? UNHEEDING : [];
    this.view.omitted = new Set([...given.omits, ...neglected]);
  }

  private drawHabits(): void {
    this.habits = (this.style === 'late' ? lateHabits : carefulHabits)(this.random);
  }

  /** After a change of ends he knows nothing of the signals ahead. */
  private look(): NonNullable<Driver['way']> {
    const { view, view: { facing } } = this;
    if (this.way?.facing !== facing) {
      this.way = { facing, lookout: new Lookout(view), choice: new SpeedChoice(view, this.habits) };
    }
    const { lookout, choice } = this.way;
    const { next } = lookout;
    choice.readBook(this.habits);
    lookout.look(choice.reachM, this.habits.reactionS);
    if (lookout.next !== next) this.drawHabits();
    return this.way;
  }

  /** Whoever is braked or warned again at each start gives up, or the run would never end. */
  private loseHeart(): void {
    const { view, attempts, view: { frontM, isBraked }, procedures: { guidance: { isWarned } } } = this;
    if (Math.abs(frontM - attempts.atM) > SAME_PLACE_M) {
      attempts.atM = frontM;
      attempts.brakes = attempts.warnings = 0;
    }
    if (isBraked && !attempts.isBraked && ++attempts.brakes > MOST_ATTEMPTS) {
      view.omitted = new Set([...view.omitted, 'reset']);
    }
    if (isWarned && !attempts.isWarned) attempts.warnings++;
    attempts.isBraked = isBraked;
    attempts.isWarned = isWarned;
  }

  private mayMove(): boolean {
    const { view, view: { desk: { occupied } } } = this;
    // The unit shows only a cycle later that a cab was opened or left.
    const isSeated = occupied !== Cab.None && occupied === this.cab;
    this.cab = occupied;
    const isLocked = view.isTractionCut && (view.panel.lamps & Lamp.ServiceBrake) === 0;
    return this.procedures.guidance.mayMove && !view.isBraked && !isLocked && (isSeated || view.speedMs !== 0);
  }

  private speedByTheBookMs(lookout: Lookout, choice: SpeedChoice): number {
    const { view, style, habits: { reactionS }, procedures: { guidance } } = this;
    const isSurprise = guidance.orderedKmh < this.orderedKmh.value && view.speedMs !== 0;
    const orderedKmh = this.orderedKmh.follow(guidance.orderedKmh, view.timeS, isSurprise ? reactionS : 0);
    const failureKmh = this.failureRules.limitKmh(guidance.isExcluded, guidance.lacksCode);
    const ceilingKmh = Math.min(guidance.ceilingKmh, orderedKmh, view.radioLimitKmh, failureKmh);
    const speedMs = choice.speedMs(ceilingKmh, lookout, guidance, style !== 'overlooks-signals');
    if (style === 'late' || style === 'overlooks-signals') return speedMs;
    if (this.attempts.warnings > MOST_ATTEMPTS) return 0;
    return Math.min(speedMs, this.caution.speedMs(view, guidance.isWarned, reactionS));
  }

  private think(): void {
    const { view, style, random } = this;
    const { lookout, choice } = this.look();
    this.loseHeart();
    this.procedures.operate(lookout, this.habits);
    if (style === 'random-keys' && view.desk.isIdle && random.chance(RANDOM_KEY_CHANCE)) {
      view.desk.press(random.pick(ALL_KEYS));
    }
    const isByTheBook = BY_THE_BOOK.includes(style);
    // Whoever skips the start-up does not wait for it either.
    const waits = !this.mayMove() && (isByTheBook || view.speedMs === 0) && !view.omitted.has('start-up');
    if (waits) {
      this.wantedMs = 0;
      this.orderedKmh.value = 0;
    } else if (isByTheBook) {
      this.wantedMs = this.speedByTheBookMs(lookout, choice);
    } else if (style === 'heedless' || style === 'coasts') {
      this.wantedMs = kmhToMs(view.train.maxSpeedKmh) * HEEDLESS_SHARE;
    } else {
      this.wantedMs = style === 'holds' ? this.holdMs : 0;
    }
  }

  private lever(): number {
    const { view, view: { speedMs } } = this;
    // The worst case: a driver who ignored the unit does not help its emergency brake either.
    if (this.isUnheeding && speedMs !== 0 && view.isBraked) return 0;
    if (this.wantedMs === 0) return -1;
    if (this.style === 'coasts') return 0;
    if (speedMs < 0) return -1;
    const lever = view.leverFor((this.wantedMs - speedMs) / SETTLING_S);
    return this.style === 'heedless' ? Math.max(0, lever) : lever;
  }

  drive(): void {
    const { view } = this;
    if (view.timeS >= this.thinksAtS) {
      this.thinksAtS = view.timeS + THINKING_S;
      this.think();
    }
    view.lever = this.fixedLever ?? this.lever();
  }
}
