// What a driver does with the radio: the number at the start of service, answering, and acting on what is said.
import { Cab, Status } from '../../generated/frames.js';
import { EMERGENCY_LIMIT_KMH } from '../../generated/radio.js';
import type { Scenario } from '../../railway/scenario.js';
import type { World } from '../world.js';
import type { Words } from './network.js';
import type { Panel, Stroke } from './panel.js';

const THINKING_S = 0.2;
const STEP_S = 1.5;
const FUNCTION_CODES = { regular: '01', ante: '81', bis: '82', ter: '83' };
const FIRST_ORDER_NUMBER = 101;
const FIRST_FORM_NUMBER = 11;

interface Step { keys: Stroke[]; needsRest?: boolean }
/** How long the driver waits for the limit to go out after the controller has closed an emergency call. */
const CLOSING_S = 4;

/** RFI annex 3, II.3. */
export function driverNumber({ train_data: { train_number: train, train_suffix: suffix } }: Scenario): string {
  return `2${String(train).padStart(5, '0')}${FUNCTION_CODES[suffix ?? 'regular']}`;
}

export class Routine {
  private readonly steps: Step[] = [];
  private thinksAtS = 0;
  private stepsAtS = 0;
  private orderCount = 0;
  private hasBegunService = false;
  private hangsUpAfterwards = false;
  private checksLimitAtS = Infinity;

  constructor(
    private readonly world: World, private readonly panel: Panel, private readonly unitLacksNumber: boolean,
  ) {}

  private get works(): boolean {
    return !this.world.omitted.has('radio');
  }

  private writeDown(key: 'order' | 'restart-order'): Step[] {
    const count = this.orderCount++;
    return [
      { keys: [FIRST_ORDER_NUMBER + count, key], needsRest: true },
      { keys: ['read-back'], needsRest: true },
      { keys: [FIRST_FORM_NUMBER + count, 'control-number'], needsRest: true },
    ];
  }

  hear(words: Words): void {
    if (!this.works) return;
    if (words === 'emergency-closed') return void (this.checksLimitAtS = this.world.timeS + CLOSING_S);
    if (words === 'stop') this.steps.push({ keys: ['stop-order'] });
    else if (words === 'emergency-ended') this.steps.push({ keys: ['emergency-ended'] });
    else this.steps.push(...this.writeDown(words === 'restart' ? 'restart-order' : 'order'));
    this.stepsAtS = this.world.timeS + STEP_S;
    this.hangsUpAfterwards = true;
  }

  /** Some units give the radio the train number, but none knows of an extra train's function code. */
  private beginService(): void {
    const { scenario } = this.world;
    this.hasBegunService = true;
    const number = driverNumber(scenario);
    const isNeeded = this.unitLacksNumber || scenario.train_data.train_suffix !== undefined;
    if (isNeeded && this.panel.view.ownNumber !== number) this.panel.press(number, 'register');
  }

  /** III.6: a radio that could not tell why the call ended keeps the limit, so he has the controller say it again. */
  private confirmEnd(): void {
    const { limitKmh, call, lamps } = this.panel.view;
    if (limitKmh !== EMERGENCY_LIMIT_KMH || call === 'emergency') this.checksLimitAtS = Infinity;
    else if (call === 'none') this.panel.press('controller');
    else if (call === 'one-to-one' && !lamps.includes('calling')) this.hear('emergency-ended');
  }

  private act(): void {
    const { world, panel } = this;
    const { lamps, call } = panel.view;
    const [step] = this.steps;
    if (step) {
      if (step.needsRest && !(world.output.status & Status.Standstill)) return;
      panel.press(...step.keys);
      this.steps.shift();
    } else if (this.hangsUpAfterwards) {
      if (call === 'one-to-one') panel.press('hang-up');
      this.hangsUpAfterwards = false;
    } else if (world.timeS >= this.checksLimitAtS) {
      this.confirmEnd();
    } else if (lamps.includes('ringing') && call === 'none') {
      panel.press('clear', 'call');
    } else {
      return;
    }
    this.stepsAtS = world.timeS + STEP_S;
  }

  operate(): void {
    const { world } = this;
    const isAtControls = world.isPowered && world.cabs.occupied !== Cab.None;
    if (!isAtControls) this.hasBegunService = false;
    if (!world.isPowered) this.panel.darken();
    if (world.timeS < this.thinksAtS) return;
    this.thinksAtS = world.timeS + THINKING_S;
    // A written order is taken at rest, so the driver stops for it.
    world.radioLimitKmh = this.steps[0]?.needsRest ? 0 : (this.panel.view.limitKmh ?? Infinity);
    if (!isAtControls || !this.works) return;
    if (!this.hasBegunService) this.beginService();
    if (world.timeS >= this.stepsAtS) this.act();
  }
}
