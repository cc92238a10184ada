// What the driver reads from the four characters, by the rows of the annex's display plan.
import type { View } from '../../../simulator/driver/view.js';

/** A display that flashes is dark for half a second. */
const DARK_FOR_GOOD_S = 0.7;

export type Shown =
  | 'nothing' | 'clear' | 'stop-ahead' | 'approach' | 'release-offered' | 'released-by-hand' | 'released-by-track'
  | 'loop-silent' | 'held' | 'reduced' | 'point' | 'shunting' | 'non-leading';

const ROWS: readonly (readonly [RegExp, Shown])[] = [
  [/^----$/, 'clear'], [/^--7_$/, 'stop-ahead'], [/^□/, 'approach'], [/^ - -$/, 'release-offered'],
  [/^F/, 'released-by-hand'], [/^\.\.\.0$/, 'held'], [/^\.\./, 'loop-silent'], [/^(r|L H)/, 'reduced'],
  [/^un/, 'point'], [/^П/, 'shunting'], [/^nL/, 'non-leading'], [/^Sb/, 'nothing'],
];
const WITHOUT_LINE_DATA: readonly Shown[] = ['nothing', 'reduced', 'point', 'shunting', 'non-leading'];

/** A code, a question or a warning hides the state for a while, and he goes by what he read before. */
export class Reading {
  shown: Shown = 'nothing';
  /** The speed in it, if any. */
  kmh: number | undefined;
  /** `...0` and `..10` are shown with and without them, so they change nothing here. */
  hasLineData = false;
  private text = '';
  private darkSinceS = Infinity;

  forget(): void {
    this.text = '';
    this.take('nothing');
  }

  private take(shown: Shown, kmh?: number): void {
    [this.shown, this.kmh] = [shown, kmh];
    if (shown !== 'held' && shown !== 'loop-silent') this.hasLineData = !WITHOUT_LINE_DATA.includes(shown);
  }

  read({ timeS, panel: { text } }: View): void {
    this.darkSinceS = text === '    ' ? Math.min(this.darkSinceS, timeS) : Infinity;
    if (this.hasLineData && timeS - this.darkSinceS > DARK_FOR_GOOD_S) this.take('released-by-track');
    if (text === this.text) return;
    this.text = text;
    const shown = ROWS.find(([pattern]) => pattern.test(text))?.[1];
    const digits = /\d+$/.exec(text);
    if (shown) this.take(shown, digits ? Number(digits) : undefined);
  }
}
