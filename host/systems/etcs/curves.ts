// The ETCS curves for `zbms curves`.
import type { CurveSystem } from '../../curves/module.js';
import { InputError } from '../../errors.js';
import type { Consist } from '../../model/consist.js';
import type { Line } from '../../model/line.js';
import { roundDown, roundUp } from '../../units.js';
import { etcsConfiguration } from './configuration.js';

/** The line gives the national values, unrounded, and its NID_C the parameter set. */
export function etcsCurves(consist: Consist, { country, etcs: { national_values: values } }: Line): CurveSystem {
  const [firstSwiss, lastSwiss] = consist.vehicle.etcs.swiss_countries;
  const parameterSet = country >= firstSwiss && country <= lastSwiss ? 0 : 1;
  const factors = [roundDown(values.kv * 1000), roundDown(values.kr * 1000), roundUp(values.kt * 1000)] as const;
  return {
    product: 'etcs-curves',
    configuration: etcsConfiguration(consist.vehicle, consist),
    configure(firmware, firstPpm) {
      if (firmware.configureEtcs(firstPpm, parameterSet, ...factors, Number(values.service_brake_to_targets))) return;
      throw new InputError('a brake percentage holds only up to 200 km/h and 900 m, or 1,500 m for a freight train');
    },
  };
}
