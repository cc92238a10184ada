// The coded track current under the front of the train: which code the signals ask for, and its pulses.
import { CodePulse, InputMessage } from '../../../generated/frames.js';
import { aspectLimit, firstIndex, type RouteSignal } from '../../../railway/route.js';
import type { World } from '../../../simulator/world.js';
import type { CodeName } from '../model/keys.js';
import type { Plan } from './plan.js';
import { isAtStop } from './point-data.js';

/** The length of a block section. A signal shows in the codes of the two before it. */
const SECTION_M = 1350;
const LOOK_S = 0.1;

/** Pulses a minute on the 50 Hz and the 178 Hz carrier. */
const RATES: Record<CodeName, readonly number[]> = {
  'none': [], '75': [75], '120': [120], '120*': [120, 75], '120**': [120, 120], '180': [180], '180*': [180, 75],
  '270': [270], '270*': [270, 75], '270**': [270, 120],
};

/** `kmh` is what the signal allows. */
function codeBefore(kmh: number, isNext: boolean): CodeName | undefined {
  if (kmh > 130) return undefined;
  if (!isNext) return kmh < 100 ? '180' : '180*';
  if (kmh === 0) return '75';
  return kmh < 100 ? '120' : kmh < 130 ? '120*' : '120**';
}

export class TrackCircuits {
  /** Set by a scenario in place of what the signals ask for. */
  forced: CodeName | undefined;
  /** The train is on coded track. */
  isCoded = false;
  private rates = RATES.none;
  private readonly pulsesAtS = [0, 0];
  private looksAtS = 0;
  private nextSignal: RouteSignal | undefined;
  private isBeyondStop = false;

  constructor(private readonly world: World) {}

  private codeOfSignals({ route }: Plan): CodeName {
    const { world } = this;
    const frontM = world.train.alongM;
    const first = firstIndex(route.signals, ({ atM }) => atM >= frontM);
    // The block beyond a signal at stop is occupied. The train in it short-circuits the rails, so no code arrives.
    if (route.signals[first]?.signal !== this.nextSignal?.signal) {
      this.isBeyondStop = this.nextSignal !== undefined &&
        route.signals[first - 1]?.signal === this.nextSignal.signal && isAtStop(world.aspectOf(this.nextSignal.signal));
      this.nextSignal = route.signals[first];
    }
    if (this.isBeyondStop || !this.isCoded) return 'none';
    for (let index = first; (route.signals[index]?.atM ?? Infinity) <= frontM + 2 * SECTION_M; index++) {
      const { signal, atM } = route.signals[index] as RouteSignal;
      const aspect = world.aspectOf(signal);
      const kmh = isAtStop(aspect) ? 0 : (aspectLimit(route, index, aspect)?.kmh ?? Infinity);
      const code = codeBefore(kmh, index === first && atM <= frontM + SECTION_M);
      if (code) return code;
    }
    const limit = route.speedLimits[firstIndex(route.speedLimits, ({ toM }) => toM > frontM)];
    const lineKmh = limit ? Math.max(limit.kmh, ...limit.categoryKmh) : Infinity;
    return lineKmh <= 180 ? '270' : lineKmh <= 220 ? '270*' : '270**';
  }

  private look(plan: Plan): void {
    const { timeS, train } = this.world;
    this.looksAtS = timeS + LOOK_S;
    const underFront = plan.points[firstIndex(plan.points, ({ originM }) => originM > train.alongM) - 1];
    // The code lasts until the unit has been told of its end, or a slow train would take that for a signal at stop.
    this.isCoded = [underFront, plan.points[plan.firstUnread(train) - 1]].some((point) => point?.isCoded);
    const ofSignals = this.codeOfSignals(plan);
    const rates = RATES[this.forced ?? ofSignals];
    if (rates === this.rates) return;
    // Each carrier has its own coder, which begins anew when its rate changes.
    rates.forEach((rate, carrier) => {
      if (rate !== this.rates[carrier]) this.pulsesAtS[carrier] = timeS;
    });
    this.rates = rates;
  }

  /** `plan` is that of the direction which the driver faces. */
  transmit(plan: Plan): void {
    const { timeS, toUs, input } = this.world;
    if (this.forced === undefined && this.rates.length === 0 && plan.line.italy.coded.length === 0) return;
    if (timeS >= this.looksAtS) this.look(plan);
    for (let carrier = 0; carrier < this.rates.length; carrier++) {
      const atS = this.pulsesAtS[carrier] as number;
      if (atS > timeS) continue;
      const pulse = new CodePulse();
      pulse.timeUs = Math.round(toUs - (timeS - atS) * 1e6);
      input.send(InputMessage.CodePulse, carrier, pulse.bytes);
      this.pulsesAtS[carrier] = atS + 60 / (this.rates[carrier] as number);
    }
  }
}
