// Small clean inputs, and the message that a bad one gets.
import { InputError } from '../../host/base/errors.js';

export const VEHICLE = `name: Railcar
length_m: 20
max_speed_kmh: 80
brake_models:
  - emergency: { build_up_s: 1, deceleration_ms2: 1.2 }
    service: { build_up_s: 2, deceleration_ms2: 0.9 }
`;

export const LINE = `name: Châtel–Zürich
length_m: 3000
gradients:
  - { from_m: 0, permille: 0 }
  - { from_m: 1250, permille: -12.5 }
signals:
  - { name: Wädenswil, at_m: 2500.5, aspect: stop }
`;

export const SCENARIO = 'vehicle: vehicle.yaml\nline: line.yaml\n';

/** With the folder left out of every path. */
export function refusal(path: (name?: string) => string, work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.message.replaceAll(`${path()}/`, '');
    throw error;
  }
  throw new Error('the input was accepted');
}
