// The four-character display, by the rows of the annex's display plan. It shows no supervised speed but those that the
// plan lists (17.3.3).
import { Glyph, Mode } from '../../generated/frames';
import { clock } from '../../io/clock';
import { output } from '../../io/output';
import { smaller } from '../../odometry/compact';
import { position } from '../../odometry/position';
import { modes } from '../../unit/mode-machine';
import { area } from './area';
import { authority } from './authority';
import { departure } from './departure';
import { faults } from './faults';
import { loops } from './loops';
import { point } from './point';
import { rack } from './rack';
import { reduced } from './reduced';
import { release } from './release';
import { settings } from './settings';
import { shunting } from './shunting';
import { Area, Aspect } from './track-message';
import { Question, proposed, trainData } from './train-data';
import { WarningKind, warnings } from './warnings';

/** `text` has four characters, which the compiler stores in 16 bits each. */
function show(text: string): void {
  const front = load<u32>(changetype<usize>(text));
  const back = load<u32>(changetype<usize>(text), 4);
  store<u32>(output.textAddress, ((front | (front >> 8)) & 0xffff) | ((back | (back >> 8)) << 16));
}

function flash(text: string): void {
  if (clock.isFlashOn) show(text);
}

/** The digits replace the end of `text`. */
function showNumber(text: string, value: i32): void {
  show(text);
  for (let place = 3; place >= 0 && (value > 0 || place == 3); place--) {
    output.setText(place, 0x30 + (value % 10));
    value /= 10;
  }
}

/** Rounded down, beyond the fraction that a speed lost on its way to mm/s. */
function showSpeed(text: string, speedMmS: i32): void {
  showNumber(text, ((speedMmS + 1) * 9) / 2500);
}

function showGlyphAndSpeed(glyph: Glyph, speedMmS: i32): void {
  showSpeed('    ', speedMmS);
  output.setText(0, glyph);
}

function withRackFallback(speedMmS: i32): i32 {
  return rack.isRackOperation ? smaller(speedMmS, rack.fallbackMmS) : speedMmS;
}

/** Row 17 */
export function showCode(code: i32): void {
  if (code >= 100) {
    showNumber('E   ', code);
  } else {
    show('E   ');
    output.setText(1, 0x30 + code / 10);
    output.setText(2, 0x30 + (code % 10));
  }
}

function showQuestion(question: Question): void {
  if (question == Question.BrakeModel) showNumber('b   ', proposed.brakeModel + 1);
  else if (question == Question.Length) showNumber('L   ', (proposed.lengthMm + 999) / 1000);
  else if (question == Question.MaxSpeed) showNumber('v   ', proposed.maxSpeedKmh);
  else show(proposed.isPointSupervision ? 'A  P' : 'A  C');
}

/** Rows 1 to 8 */
function showFullSupervision(): void {
  if (departure.isPrevented) show('...0');
  else if (release.isLoopMissed) showSpeed('....', settings.noLoopMmS);
  else if (release.isTrackReleaseShown) show('    ');
  else if (release.isManual) show('F   ');
  else if (release.isManualReleaseOffered) show(' - -');
  else if (!authority.endsAtSignal) show('----');
  else if (position.frontMaxMm < authority.approachFromMm) show('--7_');
  else showGlyphAndSpeed(Glyph.Approach, authority.approachMmS);
}

/** Rows 9 to 12 */
function showReducedSupervision(): void {
  const aspect = loops.ahead.aspect;
  const isReduced = !reduced.isRunningOn;
  if (aspect == Aspect.Stop) show(isReduced ? '...0' : 'L H ');
  else if (aspect == Aspect.Proceed && isReduced) show('r   ');
  else showSpeed('r   ', withRackFallback(reduced.speedMmS));
}

/** Rows 13 and 14, and rows 6 and 8 on a loop */
function showPointSupervision(): void {
  if (departure.isPrevented) show('...0');
  else if (departure.isLoopMissed) showSpeed('....', settings.noLoopMmS);
  else if (warnings.shown == WarningKind.Signal) flash('un7_');
  // 8.3: the curve to a signal goes on beyond the border, and the driver must know of it.
  else if (authority.endsAtSignal) show('un7_');
  else if (point.isPassageShown) flash('un_P');
  else show(area.is(Area.Unsupervised) ? 'un  ' : 'un_P');
}

export function writeDisplay(): void {
  const mode = modes.current;
  const code = faults.shownCode;
  if (code != 0) showCode(code);
  else if (trainData.question != Question.None) showQuestion(trainData.question);
  // Row 15
  else if (mode == Mode.SH) showGlyphAndSpeed(Glyph.Shunting, withRackFallback(shunting.speedMmS));
  // Row 16
  else if (warnings.shown == WarningKind.Restriction) output.setText(0, clock.isFlashOn ? Glyph.Restriction : 0);
  else if (mode == Mode.FS) showFullSupervision();
  else if (mode == Mode.SR) showReducedSupervision();
  else if (mode == Mode.UN) showPointSupervision();
  else show(mode == Mode.NL ? 'nL  ' : 'Sb  ');
}
