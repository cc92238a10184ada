// What the driver does at the desk: train data, vigilance, RSC, re-arming the brake and orders to exclude.
import { Cab, Contact, Key, Lamp, Mode, Sound } from '../../../generated/frames.js';
import { displayText } from '../../../protocol/frames/output.js';
import { firstIndex } from '../../../railway/route.js';
import type { Duty } from '../../../railway/scenario.js';
import { Reaction } from '../../../simulator/reaction.js';
import type { World } from '../../../simulator/world.js';
import { isAtStop } from '../trackside/point-data.js';
import { ExclusionOrders } from './exclusion-order.js';
import { shownCode, type Guide } from './guide.js';

const REACTION_S = { acknowledge: 0.6, rsc: 0.8, reset: 3 };

export class Routine {
  readonly orders: ExclusionOrders;
  private readonly reactions = { acknowledge: new Reaction(), rsc: new Reaction(), reset: new Reaction() };
  /** Undefined while this driver's foot is off the pedal. */
  private liftsPedalAtS: number | undefined;

  constructor(private readonly world: World, private readonly guide: Guide) {
    this.orders = new ExclusionOrders(world);
  }

  private does(duty: Duty): boolean {
    return !this.world.omitted.has(duty);
  }

  private workPedal(): void {
    const { cabs, timeS, consist } = this.world;
    const isWorking = this.does('vigilance');
    if (!isWorking && this.liftsPedalAtS === undefined) return;
    // The foot comes down again at the driver's next thought, so that the unit sees it lifted at any cycle.
    this.liftsPedalAtS ??= timeS + consist.vehicle.italy.vigilance.held_s / 2;
    if (!isWorking || timeS >= this.liftsPedalAtS) this.liftsPedalAtS = undefined;
    const pedal = this.liftsPedalAtS === undefined ? 0 : Key.Vigilance;
    cabs.held[0] = (cabs.held[0] & ~Key.Vigilance) | (cabs.occupied === Cab.A ? pedal : 0);
    cabs.held[1] = (cabs.held[1] & ~Key.Vigilance) | (cabs.occupied === Cab.B ? pedal : 0);
  }

  /** The key that brings the digit on display closer to the true one, or confirms it. */
  private entryKey(): number | undefined {
    const { consist, scenario, output } = this.world;
    const [, field = '', place, shown] = /^([A-Z])(\d)-(\d)$/.exec(displayText(output)) ?? [];
    const digits = (value: number, count: number): string => String(Math.ceil(value)).padStart(count, '0');
    const wanted = {
      N: digits(scenario.train_data.train_number, 5),
      B: digits(consist.brakeModelIndex + 1, 1),
      L: digits(consist.lengthM, 4),
      V: digits(consist.maxSpeedKmh, 3),
      P: digits(Number(this.guide.isBanked), 1),
    }[field]?.[Number(place) - 1];
    if (wanted === undefined) return undefined;
    const stepsUp = (Number(wanted) - Number(shown) + 10) % 10;
    return stepsUp === 0 ? Key.Enter : stepsUp <= 5 ? Key.Up : Key.Down;
  }

  /** Nobody runs on past a signal that is still at stop. */
  private get isBeyondStop(): boolean {
    const { route: { signals }, train, output } = this.world;
    const passed = signals[firstIndex(signals, ({ atM }) => atM > train.alongM) - 1];
    return output.mode === Mode.OS && passed !== undefined && isAtStop(this.world.aspectOf(passed.signal));
  }

  /** Without SCMT nothing asks for RSC, and the driver goes by the line. */
  private mustSwitchRsc(isOnCodedTrack: boolean): boolean {
    const { output: { lamps, sounds }, cabs } = this.world;
    if (!(lamps & Lamp.Excluded)) return (sounds & Sound.Code) !== 0 && !(lamps & Lamp.Warning);
    return isOnCodedTrack !== (shownCode(lamps) !== undefined) && !cabs.isClosed(Contact.RscFailed);
  }

  private nextKey(isOnCodedTrack: boolean): number | undefined {
    const { output: { lamps, mode }, timeS } = this.world;
    const { acknowledge, rsc, reset } = this.reactions;
    const isWarned = (lamps & Lamp.Warning) !== 0 && this.does('acknowledge');
    if (acknowledge.isDue(isWarned, timeS, REACTION_S.acknowledge)) return Key.Acknowledge;
    if (rsc.isDue(this.mustSwitchRsc(isOnCodedTrack) && this.does('change-over'), timeS, REACTION_S.rsc)) {
      return Key.Rsc;
    }
    const mayRearm = (lamps & Lamp.Rearm) !== 0 && this.does('reset') && !this.isBeyondStop;
    if (reset.isDue(mayRearm, timeS, REACTION_S.reset)) return Key.Reset;
    return mode === Mode.SB && this.does('start-up') ? this.entryKey() : undefined;
  }

  operate(isOnCodedTrack: boolean): void {
    const { cabs } = this.world;
    const { guidance, exclusion } = this.guide;
    this.workPedal();
    const orderKey = guidance.mayMove && this.does('release') ? this.orders.follow(guidance, exclusion) : undefined;
    const key = cabs.isIdle ? (this.nextKey(isOnCodedTrack) ?? orderKey) : undefined;
    if (key !== undefined) cabs.press(key);
  }
}
