// What a ZBMS driver does at the display: train data, acknowledgements, the change-over, reset and manual release.
import { Contact, Key, Lamp, Mode, Output, Sound, Status } from '../../../generated/frames.js';
import { displayText } from '../../../protocol/frames/output.js';
import type { Duty } from '../../../railway/scenario.js';
import { Reaction } from '../../../simulator/reaction.js';
import type { World } from '../../../simulator/world.js';
import { MAX_SPEED_KMH } from '../model/keys.js';

const REACTION_S = { acknowledge: 0.8, changeOver: 2, reset: 3 };
export const WARNINGS_TO_ACKNOWLEDGE = ['signal-warning', 'restriction-warning', 'loop-at-stop'];

export class Routine {
  /** Set by whoever sees the warning's event. */
  hasWarning = false;
  private readonly reactions = { acknowledge: new Reaction(), changeOver: new Reaction(), reset: new Reaction() };
  private textCode = -1;
  private text = '';

  constructor(private readonly world: World, private readonly wantsPointSupervision: () => boolean) {}

  /** The display, which changes seldom. */
  get display(): string {
    const { output } = this.world;
    const code = output.text(0) | (output.text(1) << 8) | (output.text(2) << 16) | (output.text(3) << 24);
    if (code !== this.textCode) this.text = displayText(output);
    this.textCode = code;
    return this.text;
  }

  private does(duty: Duty): boolean {
    return !this.world.omitted.has(duty);
  }

  /** The key that brings the proposed value closer to the true one, or confirms it. */
  private answerKey(): number | undefined {
    const { consist: { brakeModelIndex, lengthM, maxSpeedKmh, vehicle } } = this.world;
    const [, letter, digits] = /^([bLv]?) *(\d+)$/.exec(this.display) ?? [];
    const shown = Number(digits);
    const towards = (isLow: boolean, isHigh: boolean): number => (isLow ? Key.Up : isHigh ? Key.Down : Key.Enter);
    if (letter === 'b') return towards(shown < brakeModelIndex + 1, shown > brakeModelIndex + 1);
    if (letter === 'v') {
      const wantedKmh = Math.min(
        MAX_SPEED_KMH,
        maxSpeedKmh === vehicle.max_speed_kmh ? Math.ceil(maxSpeedKmh) : Math.floor(maxSpeedKmh / 5) * 5,
      );
      return towards(shown < wantedKmh, shown > wantedKmh);
    }
    const stepM = vehicle.zbms.entry.length_step_m;
    if (letter !== undefined)
      return towards(shown < lengthM && shown + stepM <= 4000, shown - stepM >= Math.ceil(lengthM));
    return this.display.startsWith('A')
      ? towards(this.display.endsWith('P') !== this.wantsPointSupervision(), false)
      : undefined;
  }

  private changeOver(): void {
    const { output, cabs, timeS, consist } = this.world;
    const isAsked = (output.sounds & Sound.ChangeOver) !== 0 && this.does('change-over');
    const wantsRack = (output.outputs & Output.RackRegime) !== 0;
    if (this.reactions.changeOver.isDue(isAsked, timeS, REACTION_S.changeOver)) {
      cabs.set(Contact.RackRegime, wantsRack && consist.vehicle.rack !== undefined);
    }
  }

  operate(wantsManualRelease: boolean): void {
    const { output, cabs, timeS } = this.world;
    const { acknowledge, reset } = this.reactions;
    this.changeOver();
    if (!cabs.isIdle || output.mode === Mode.SF) return;
    const isBrakedToRest = (output.lamps & Lamp.EmergencyBrake) !== 0 && (output.status & Status.Standstill) !== 0;
    const needsAcknowledging = this.hasWarning || (this.display.startsWith('E1') && !this.display.endsWith(' '));
    if (acknowledge.isDue(needsAcknowledging && this.does('acknowledge'), timeS, REACTION_S.acknowledge)) {
      cabs.press(this.hasWarning ? Key.Acknowledge : Key.Enter);
      this.hasWarning = false;
    } else if (reset.isDue(isBrakedToRest && this.does('reset'), timeS, REACTION_S.reset)) {
      cabs.press(Key.Reset, Key.Enter);
    } else if (output.mode === Mode.SB && this.does('start-up')) {
      const key = this.answerKey();
      if (key !== undefined) cabs.press(key);
    } else if (wantsManualRelease && this.display === ' - -' && this.does('release')) {
      cabs.press(Key.Release);
    }
  }
}
