// What the driver does at the desk: train data, vigilance, RSC and re-arming the brake.
import { Contact, Key, Lamp, Sound } from '../../../generated/frames.js';
import type { Duty } from '../../../railway/scenario.js';
import type { Lookout } from '../../../simulator/driver/lookout.js';
import { Reaction } from '../../../simulator/driver/reaction.js';
import type { View } from '../../../simulator/driver/view.js';
import type { Papers } from './papers.js';

const RESET_S = 3;

export class Routine {
  private readonly reactions = { acknowledge: new Reaction(), rsc: new Reaction(), reset: new Reaction() };
  /** Undefined while this driver's foot is off the pedal. */
  private liftsPedalAtS: number | undefined;

  constructor(private readonly view: View, private readonly papers: Papers) {}

  private does(duty: Duty): boolean {
    return !this.view.omitted.has(duty);
  }

  workPedal(): void {
    const { view, view: { timeS } } = this;
    const isWorking = this.does('vigilance');
    if (!isWorking && this.liftsPedalAtS === undefined) return;
    // The foot comes down again at the driver's next thought, so that the unit sees it lifted at any cycle.
    this.liftsPedalAtS ??= timeS + this.papers.pedalHeldS / 2;
    if (!isWorking || timeS >= this.liftsPedalAtS) this.liftsPedalAtS = undefined;
    view.holdPedal(this.liftsPedalAtS !== undefined);
  }

  /** The key that brings the digit on display closer to the true one, or confirms it. */
  private entryKey(isBanked: boolean): number | undefined {
    const { papers, view: { panel, train } } = this;
    const [, field = '', place, shown] = /^([A-Z])(\d)-(\d)$/.exec(panel.text) ?? [];
    const digits = (value: number, count: number): string => String(Math.ceil(value)).padStart(count, '0');
    const wanted = {
      N: digits(papers.trainNumber, 5),
      B: digits(papers.brakeModel, 1),
      L: digits(train.lengthM, 4),
      V: digits(train.maxSpeedKmh, 3),
      P: digits(Number(isBanked), 1),
    }[field]?.[Number(place) - 1];
    if (wanted === undefined) return undefined;
    const stepsUp = (Number(wanted) - Number(shown) + 10) % 10;
    return stepsUp === 0 ? Key.Enter : stepsUp <= 5 ? Key.Up : Key.Down;
  }

  /** Without SCMT nothing asks for RSC, and the driver goes by the boards. */
  private get mustSwitchRsc(): boolean {
    const { papers, view: { panel: { lamps, sounds }, desk, frontM } } = this;
    if (!(lamps & Lamp.Excluded)) return (sounds & Sound.Code) !== 0 && !(lamps & Lamp.Warning);
    const isOnCodedTrack = papers.coded().some(({ fromM, toM }) => fromM <= frontM && frontM < toM);
    return isOnCodedTrack !== (papers.codeKmh(lamps) !== undefined) && !desk.isClosed(Contact.RscFailed);
  }

  nextKey({ hasOverrun }: Lookout, reactionS: number, isBanked: boolean): number | undefined {
    const { panel: { lamps }, timeS, isTractionCut } = this.view;
    const { acknowledge, rsc, reset } = this.reactions;
    const isWarned = (lamps & Lamp.Warning) !== 0 && this.does('acknowledge');
    if (acknowledge.isDue(isWarned, timeS, reactionS)) return Key.Acknowledge;
    if (rsc.isDue(this.mustSwitchRsc && this.does('change-over'), timeS, reactionS)) return Key.Rsc;
    // Nobody runs on past a signal that is still at stop.
    const mayRearm = (lamps & Lamp.Rearm) !== 0 && this.does('reset') && !(hasOverrun && !(lamps & Lamp.Protection));
    if (reset.isDue(mayRearm, timeS, RESET_S)) return Key.Reset;
    return isTractionCut && this.does('start-up') ? this.entryKey(isBanked) : undefined;
  }
}
