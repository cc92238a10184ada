// The driver at the lever. What is done at the display is each system's own routine.
import { kmhToMs } from '../base/units.js';
import { Juridical, KEY_WORDS } from '../generated/frames.js';
import type { FailureTable } from '../railway/failure-rules.js';
import type { Route } from '../railway/route.js';
import type { DriverChoice, DriverStyle, Duty } from '../railway/scenario.js';
import { RuleBook } from './crew.js';
import { CAREFUL, SpeedPlan, type Temperament } from './speed-plan.js';
import type { SystemRun } from './system.js';
import type { World } from './world.js';

const THINKING_S = 0.2;
/** The driver makes up a difference in speed over this time. */
const SETTLING_S = 0.4;
const RANDOM_KEY_CHANCE = 0.1;
const MOST_ATTEMPTS = 10;
const SAME_PLACE_M = 10;
const ALL_KEYS = Object.keys(KEY_WORDS).map(Number);

const TEMPERAMENTS: Partial<Record<DriverStyle, Temperament>> = {
  'careful': CAREFUL,
  'random-keys': CAREFUL,
  'late': { brakeShare: 1, caution: 0.25, heedsSignals: true },
  'overlooks-signals': { ...CAREFUL, heedsSignals: false },
};
/** A driver who ignores the unit does not reset its brake or release a curve either. */
const UNHEEDING: readonly Duty[] = ['reset', 'release'];
const ALL_DUTIES: readonly Duty[] = ['start-up', 'acknowledge', 'change-over', 'vigilance', 'radio', ...UNHEEDING];

export class Driver {
  private style: DriverStyle | 'holds' = 'absent';
  private isUnheeding = false;
  private holdMs = 0;
  private wantedMs = 0;
  private thinksAtS = 0;
  private readonly attempts = { atM: 0, count: 0, isBraked: false };
  private plans = new Map<Route, SpeedPlan>();
  private readonly ruleBook: RuleBook;
  /** Set while a scenario or a person has taken the lever. */
  fixedLever: number | undefined;

  constructor(private readonly world: World, private readonly system: SystemRun, failureTable: FailureTable) {
    this.ruleBook = new RuleBook(world, failureTable);
  }

  become(choice: DriverChoice): void {
    const given = typeof choice === 'string'
      ? { style: choice, hold_kmh: undefined, reverse: false, omits: [] }
      : choice;
    this.style = given.hold_kmh === undefined ? (given.style ?? 'careful') : 'holds';
    this.holdMs = kmhToMs(given.hold_kmh ?? 0);
    this.fixedLever = undefined;
    this.plans = new Map();
    this.thinksAtS = 0;
    this.world.train.reverser = given.reverse ? -1 : 1;
    this.isUnheeding = ['holds', 'heedless', 'overlooks-signals', 'coasts'].includes(this.style);
    const neglected = this.style === 'absent' ? ALL_DUTIES : this.isUnheeding ? UNHEEDING : [];
    this.world.omitted = new Set([...given.omits, ...neglected]);
  }

  private plannedSpeedMs(temperament: Temperament): number {
    const { world } = this;
    const plan = this.plans.get(world.route) ?? new SpeedPlan(world.route, world.consist, temperament);
    this.plans.set(world.route, plan);
    const { guidance } = this.system;
    return plan.speedMs(world, guidance, this.ruleBook.limitKmh(guidance.isExcluded ?? false));
  }

  /** Whoever is braked again at each start stops resetting the brake, or the run would never end. */
  private loseHeart(): void {
    const { world, attempts } = this;
    const isBraked = (world.output.juridical & Juridical.EmergencyBrake) !== 0;
    if (Math.abs(world.train.frontM - attempts.atM) > SAME_PLACE_M) {
      [attempts.atM, attempts.count] = [world.train.frontM, 0];
    }
    if (isBraked && !attempts.isBraked && ++attempts.count > MOST_ATTEMPTS) {
      world.omitted = new Set([...world.omitted, 'reset']);
    }
    attempts.isBraked = isBraked;
  }

  private think(): void {
    const { world, system, style } = this;
    this.loseHeart();
    system.operate();
    if (style === 'random-keys' && world.cabs.isIdle && world.random.chance(RANDOM_KEY_CHANCE)) {
      world.cabs.press(world.random.pick(ALL_KEYS));
    }
    const temperament = style === 'holds' ? undefined : TEMPERAMENTS[style];
    // The unit's mode shows only a cycle later that the cab was left.
    const mayMove = system.guidance.mayMove && (world.cabs.occupied !== 0 || world.train.speedMs !== 0);
    // Whoever skips the start-up does not wait for it either.
    const waits = !mayMove && (temperament !== undefined || world.train.speedMs === 0) &&
      !world.omitted.has('start-up');
    if (waits) this.wantedMs = 0;
    else if (temperament) this.wantedMs = this.plannedSpeedMs(temperament);
    else if (style === 'heedless' || style === 'coasts') this.wantedMs = kmhToMs(world.consist.maxSpeedKmh) * 1.25;
    else this.wantedMs = style === 'holds' ? this.holdMs : 0;
  }

  private lever(): number {
    const { train } = this.world;
    const forwardMs = train.velocityMs * train.facing * train.reverser;
    // The worst case: a driver who ignored the unit does not help its emergency brake either.
    const isOverruled = (this.world.output.juridical & Juridical.EmergencyBrake) !== 0 && this.isUnheeding;
    if (isOverruled && train.velocityMs !== 0) return 0;
    if (this.wantedMs === 0) return -1;
    if (this.style === 'coasts') return 0;
    if (forwardMs < 0) return -1;
    const lever = train.leverFor((this.wantedMs - forwardMs) / SETTLING_S);
    return this.style === 'heedless' ? Math.max(0, lever) : lever;
  }

  drive(): void {
    if (this.world.timeS >= this.thinksAtS) {
      this.thinksAtS = this.world.timeS + THINKING_S;
      this.think();
    }
    this.world.train.lever = this.fixedLever ?? this.lever();
  }
}
