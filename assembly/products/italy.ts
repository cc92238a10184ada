// The SCMT and SSC unit with the cab radio: build/italy.wasm. The configuration says which of the two it runs.
import { runCycle } from '../unit/cycle';
import { Curve } from '../generated/supervision';
import { WithRadio, lowerCurveMmS } from '../radio/with-radio';
import { monitor } from '../supervision/monitor';
import { ItalyUnit, unit } from '../systems/italy/unit';

export { inputFrame } from '../io/input';
export { outputFrame } from '../io/output';

/** Turns the input frame into an output frame, and returns its length in bytes. */
export function step(): i32 {
  return runCycle<WithRadio<ItalyUnit>>(WithRadio.around<ItalyUnit>(unit));
}

/** For charts; see docs/layouts/supervision.md. */
export function inspectCurve(curve: Curve): i32 {
  return lowerCurveMmS(curve, unit.isSupervising ? monitor.speedAtFrontMmS(curve) : -1);
}
