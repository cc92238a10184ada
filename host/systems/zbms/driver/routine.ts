// What a ZBMS driver does at the desk: train data, acknowledgements, the change-over, reset and manual release.
import { Contact, Key, Lamp, Sound } from '../../../generated/frames.js';
import { firstIndex } from '../../../railway/route.js';
import type { Duty } from '../../../railway/scenario.js';
import { Reaction } from '../../../simulator/driver/reaction.js';
import type { View } from '../../../simulator/driver/view.js';
import type { Papers } from './papers.js';

const CHANGE_OVER_S = 2;
const RESET_S = 3;
const LONGEST_TRAIN_M = 4000;
/** Where nothing asks for the change-over, he is in rack operation from this far before a rack to as far beyond it. */
const RACK_BOARD_M = 20;

export class Routine {
  private readonly reactions = { acknowledge: new Reaction(), changeOver: new Reaction(), reset: new Reaction() };
  private wasAtRack: boolean | undefined;

  constructor(private readonly view: View, private readonly papers: Papers) {}

  private does(duty: Duty): boolean {
    return !this.view.omitted.has(duty);
  }

  /** The key that brings the proposed value closer to the true one, or confirms it. */
  private answerKey(): number | undefined {
    const { papers, view: { panel: { text }, train: { lengthM }, frontM } } = this;
    const [, letter, digits] = /^([bLv]?) *(\d+)$/.exec(text) ?? [];
    const shown = Number(digits);
    const towards = (isLow: boolean, isHigh: boolean): number => (isLow ? Key.Up : isHigh ? Key.Down : Key.Enter);
    if (letter === 'b') return towards(shown < papers.brakeModel, shown > papers.brakeModel);
    if (letter === 'v') return towards(shown < papers.maxSpeedKmh, shown > papers.maxSpeedKmh);
    const stepM = papers.lengthStepM;
    if (letter !== undefined) {
      return towards(shown < lengthM && shown + stepM <= LONGEST_TRAIN_M, shown - stepM >= Math.ceil(lengthM));
    }
    const wantsPoint = (papers.supervision ?? papers.supervisedAt(frontM)) !== 'continuous';
    return text.startsWith('A') ? towards(text.endsWith('P') !== wantsPoint, false) : undefined;
  }

  /** 18.8: when the unit asks. Where it cannot, he goes by the boards. */
  private changeOver(): void {
    if (!this.papers.hasRackGear || !this.does('change-over')) return;
    const { papers, view: { panel, desk, timeS, frontM, train, book: { racks } } } = this;
    if (this.reactions.changeOver.isDue((panel.sounds & Sound.ChangeOver) !== 0, timeS, CHANGE_OVER_S)) {
      desk.set(Contact.RackRegime, !desk.isClosed(Contact.RackRegime));
    }
    if (!desk.isClosed(Contact.Isolation) && papers.supervisedAt(frontM) !== 'none') {
      this.wasAtRack = undefined;
      return;
    }
    const rack = racks[firstIndex(racks, ({ toM }) => toM + RACK_BOARD_M > frontM - train.lengthM)];
    const isAtRack = rack !== undefined && rack.fromM - RACK_BOARD_M < frontM;
    if (isAtRack !== (this.wasAtRack ?? false)) desk.set(Contact.RackRegime, isAtRack);
    this.wasAtRack = isAtRack;
  }

  /** The unit waits in stand-by, which it shows by cutting traction. */
  private get isAskedForData(): boolean {
    const { isTractionCut, isBraked } = this.view;
    return isTractionCut && !isBraked && this.does('start-up');
  }

  operate(reactionS: number, wantsRelease: boolean): void {
    const { panel: { text, lamps, sounds, showsRest }, desk, timeS } = this.view;
    const { acknowledge, reset } = this.reactions;
    this.changeOver();
    if (!desk.isIdle || text.startsWith('E4')) return;
    // The lamp is steady until he has acknowledged. In SH it only tells of a signal passed at stop.
    const isWarned = (lamps & (Lamp.Warning | Lamp.Shunting)) === Lamp.Warning && (sounds & Sound.Buzzer) !== 0;
    const hasFault = text.startsWith('E1') && !text.endsWith(' ');
    const isBrakedToRest = (lamps & Lamp.EmergencyBrake) !== 0 && showsRest;
    if (acknowledge.isDue((isWarned || hasFault) && this.does('acknowledge'), timeS, reactionS)) {
      desk.press(isWarned ? Key.Acknowledge : Key.Enter);
    } else if (reset.isDue(isBrakedToRest && this.does('reset'), timeS, RESET_S)) {
      desk.press(Key.Reset, Key.Enter);
    } else if (this.isAskedForData) {
      const key = this.answerKey();
      if (key !== undefined) desk.press(key);
    } else if (wantsRelease && text === ' - -' && this.does('release')) {
      desk.press(Key.Release);
    }
  }
}
