// The ZBMS curves for `zbms curves`.
import { roundDown } from '../../base/units.js';
import { System } from '../../generated/frames.js';
import { packConfiguration } from '../../protocol/frames/configuration.js';
import { vehicleSection } from '../../railway/configuration.js';
import type { Consist } from '../../railway/consist.js';
import type { CurveSystem } from '../shared/curves.js';

type Configure = (brakeModel: number, firstPpm: number, warningMs: number, permittedMs: number) => number;

export function zbmsCurves({ vehicle, lengthM, brakeModelIndex }: Consist): CurveSystem {
  const { warning, permitted } = vehicle.zbms.lead_s;
  return {
    product: 'curves',
    configuration: packConfiguration(System.Zbms, [vehicleSection({ ...vehicle, length_m: lengthM })]),
    configure(exports, firstPpm) {
      const configure = exports.configure as Configure;
      if (configure(brakeModelIndex, firstPpm, roundDown(warning * 1000), roundDown(permitted * 1000))) return;
      throw new Error('the firmware refused the configuration of a valid vehicle');
    },
  };
}
