// The ETCS unit with the cab radio: build/etcs.wasm.
import { Curve } from '../generated/supervision';
import { WithRadio, lowerCurveMmS } from '../radio/with-radio';
import { shownSpeeds } from '../systems/etcs/cab/shown-speeds';
import { EtcsUnit, unit } from '../systems/etcs/unit';
import { runCycle } from '../unit/cycle';

export { inputFrame } from '../io/input';
export { outputFrame } from '../io/output';

/** Turns the input frame into an output frame, and returns its length in bytes. */
export function step(): i32 {
  return runCycle<WithRadio<EtcsUnit>>(WithRadio.around<EtcsUnit>(unit));
}

/** For charts; see docs/layouts/supervision.md. */
export function inspectCurve(curve: Curve): i32 {
  return lowerCurveMmS(curve, unit.isSupervising ? shownSpeeds.atFrontMmS(curve) : -1);
}
