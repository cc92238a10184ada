// The ZBMS unit: build/zbms.wasm.
import { runCycle } from '../unit/cycle';
import { Curve } from '../generated/supervision';
import { monitor } from '../supervision/monitor';
import { ZbmsUnit, unit } from '../systems/zbms/unit';

export { inputFrame } from '../io/input';
export { outputFrame } from '../io/output';

/** Turns the input frame into an output frame, and returns its length in bytes. */
export function step(): i32 {
  return runCycle<ZbmsUnit>(unit);
}

/** For charts; see docs/layouts/supervision.md. */
export function inspectCurve(curve: Curve): i32 {
  return unit.isSupervising ? monitor.speedAtFrontMmS(curve) : -1;
}
