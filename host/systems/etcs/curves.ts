// The ETCS curves for `zbms curves`.
import { InputError } from '../../base/errors.js';
import { roundDown, roundUp } from '../../base/units.js';
import type { Consist } from '../../railway/consist.js';
import type { Line } from '../../railway/line.js';
import type { CurveSystem } from '../shared/curves.js';
import { etcsConfiguration } from './model/configuration.js';

type Configure = (
  firstPpm: number, parameterSet: number, kv: number, kr: number, kt: number, allowsService: number,
) => number;

/** The line gives the national values, unrounded, and its NID_C the parameter set. */
export function etcsCurves(consist: Consist, { country, etcs: { national_values: values } }: Line): CurveSystem {
  const [firstSwiss, lastSwiss] = consist.vehicle.etcs.swiss_countries;
  const parameterSet = country >= firstSwiss && country <= lastSwiss ? 0 : 1;
  const factors = [roundDown(values.kv * 1000), roundDown(values.kr * 1000), roundUp(values.kt * 1000)] as const;
  return {
    product: 'etcs-curves',
    configuration: etcsConfiguration(consist.vehicle, consist),
    configure(exports, firstPpm) {
      const configure = exports.configureEtcs as Configure;
      if (configure(firstPpm, parameterSet, ...factors, Number(values.service_brake_to_targets))) return;
      throw new InputError('a brake percentage holds only up to 200 km/h and 900 m, or 1,500 m for a freight train');
    },
  };
}
