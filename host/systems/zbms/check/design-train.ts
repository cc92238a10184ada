// A line has one set of telegrams for all its trains, so it is programmed for a train that is as bad as each of them.
import type { Consist } from '../../../railway/consist.js';
import {
  antennaToFrontM, decelerationSteps, rotatingMassPercent, type Brake, type Brakes, type Vehicle,
} from '../../../railway/vehicle.js';

function weakestBrake(brakes: readonly Brake[]): Brake {
  const steps = brakes.map(decelerationSteps);
  const borders = [...new Set(steps.flat().map(({ from_kmh }) => from_kmh))].sort((a, b) => a - b);
  return {
    build_up_s: Math.max(...brakes.map(({ build_up_s }) => build_up_s)),
    deceleration_ms2: borders.map((kmh) => ({
      from_kmh: kmh,
      ms2: Math.min(...steps.map((own) => own.findLast(({ from_kmh }) => from_kmh <= kmh)?.ms2 ?? Infinity)),
    })),
  };
}

function weakestBrakes(models: readonly Brakes[]): Brakes {
  return {
    emergency: weakestBrake(models.map(({ emergency }) => emergency)),
    service: weakestBrake(models.map(({ service }) => service)),
  };
}

export function designTrain(trains: readonly [Consist, ...Consist[]]): Consist {
  const most = (of: (vehicle: Vehicle) => number): number => Math.max(...trains.map(({ vehicle }) => of(vehicle)));
  const [{ vehicle: first }] = trains;
  const withRack = trains.filter(({ vehicle }) => vehicle.rack);
  return {
    vehicle: {
      ...first,
      antenna_to_front_m: { a: most((own) => antennaToFrontM(own, 'a')), b: most((own) => antennaToFrontM(own, 'b')) },
      rotating_mass_percent: -most((own) => -rotatingMassPercent(own).downhill),
      cycle_ms: most((own) => own.cycle_ms),
      traction: {
        acceleration_ms2: most(({ traction }) => traction.acceleration_ms2),
        cut_off_s: most(({ traction }) => traction.cut_off_s),
      },
      zbms: {
        ...first.zbms,
        approach_tolerance_kmh: { warning: 0, emergency: most(({ zbms }) => zbms.approach_tolerance_kmh.emergency) },
        lead_s: { warning: 0, permitted: most(({ zbms }) => zbms.lead_s.permitted) },
      },
    },
    lengthM: most((own) => own.length_m),
    maxSpeedKmh: most((own) => own.max_speed_kmh),
    brakeModelIndex: 0,
    adhesionBrakes: weakestBrakes(trains.map(({ adhesionBrakes }) => adhesionBrakes)),
    rackBrakes: weakestBrakes((withRack.length > 0 ? withRack : trains).map(({ rackBrakes }) => rackBrakes)),
  };
}
