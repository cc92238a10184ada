// The ZBMS unit with the cab radio: build/zbms-radio.wasm. It is a module of its own so that zbms.wasm stays small.
import { runCycle } from '../unit/cycle';
import { Curve } from '../generated/supervision';
import { WithRadio, lowerCurveMmS } from '../radio/with-radio';
import { ZbmsUnit, unit } from '../systems/zbms/unit';
import { inspectCurve as inspectUnitCurve } from './zbms';

export { inputFrame } from '../io/input';
export { outputFrame } from '../io/output';

export function step(): i32 {
  return runCycle<WithRadio<ZbmsUnit>>(WithRadio.around<ZbmsUnit>(unit));
}

export function inspectCurve(curve: Curve): i32 {
  return lowerCurveMmS(curve, inspectUnitCurve(curve));
}
