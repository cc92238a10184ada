// A system's curve module, loaded with a train and with the track that lies before a stop.
import * as loader from '@assemblyscript/loader';
import { roundDown, roundUp } from '../../base/units.js';
import { INPUT_CAPACITY_BYTES, InputFlag, InputMessage } from '../../generated/frames.js';
import { InputWriter } from '../../protocol/frames/input.js';
import type { Consist } from '../../railway/consist.js';
import { spansWithin, type Route, type Slope } from '../../railway/route.js';
import type { CurveSystem } from '../../systems/shared/curves.js';
import { compileModule } from '../../targets/node.js';

/** No train needs more to stop, and locations in millimetres stay well within 32 bits. */
const FURTHEST_M = 500_000;

type CurvesExports = {
  memory: WebAssembly.Memory;
  inputFrame(): number;
  gradientCapacity(): number;
  rackCapacity(): number;
  addGradient(fromMm: number, ppm: number): void;
  addRack(fromMm: number, toMm: number): void;
  aim(fromMm: number): void;
  brakingMm(speedMmS: number): number;
  curveMm(curve: number, speedMmS: number): number;
  /** Only ETCS has this limit. */
  indicationMm?(speedMmS: number): number;
};

export interface AimedCurves {
  firmware: CurvesExports;
  /** A longer distance would rest on track that the module was not given. */
  reachM: number;
}

/** Rounded towards the descent. */
const ppmOf = ({ permille }: Slope): number => roundDown(permille * 1000);

function configure(firmware: CurvesExports, system: CurveSystem, firstPpm: number): void {
  const input = new InputWriter(new Uint8Array(firmware.memory.buffer, firmware.inputFrame(), INPUT_CAPACITY_BYTES));
  input.frame.flags = InputFlag.PowerOn;
  input.send(InputMessage.Configuration, 0, system.configuration);
  input.finish();
  system.configure(firmware, firstPpm);
}

/** `targetM` is a distance along the route. The module gets as much of the track before it as its tables hold. */
export function aimCurves(consist: Consist, route: Route, targetM: number, system: CurveSystem): AimedCurves {
  const firmware = loader.instantiateSync(compileModule(system.product)).instance.exports as CurvesExports;
  const mm = (distanceM: number): number => (Math.max(distanceM, targetM - FURTHEST_M) - targetM) * 1000;
  const slopes = spansWithin(route.slopes, targetM - FURTHEST_M, targetM).slice(-firmware.gradientCapacity());
  const racks = spansWithin(route.racks, targetM - FURTHEST_M, targetM);
  const first = slopes[0] as Slope;
  configure(firmware, system, ppmOf(first));
  slopes.slice(1).forEach((slope, before) => {
    // The lower of two gradients gets the fraction of a millimetre at their border.
    const isLower = slope.permille < (slopes[before] as Slope).permille;
    firmware.addGradient((isLower ? roundDown : roundUp)(mm(slope.fromM)), ppmOf(slope));
  });
  for (const { fromM, toM } of racks.slice(-firmware.rackCapacity())) {
    firmware.addRack(roundUp(mm(fromM)), roundDown(mm(Math.min(toM, targetM + 1))));
  }
  firmware.aim(-FURTHEST_M * 1000);
  const knownFromM = Math.max(
    targetM - FURTHEST_M,
    first.fromM,
    racks.at(-firmware.rackCapacity() - 1)?.toM ?? -Infinity,
  );
  return { firmware, reachM: targetM - knownFromM - consist.lengthM };
}
