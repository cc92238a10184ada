// Whether a vehicle suits the line and the standard (ZBMS 7.6, 17.4).
import type { Consist } from '../../../railway/consist.js';
import { antennaToFrontM, type Vehicle } from '../../../railway/vehicle.js';
import { finding, metres, type Finding } from '../../shared/finding.js';
import type { Plan } from '../trackside/plan.js';

/** 17.4 counts from the leading axle. A vehicle file knows only the vehicle's end, which is the stricter measure. */
const FURTHEST_ANTENNA_M = 12.5;

export function checkVoltages({ line }: Plan, { vehicle }: Consist): Finding[] {
  return line.line_voltages.filter(({ voltage }) => vehicle.voltages && !vehicle.voltages.includes(voltage))
    .map(({ from_m, voltage }) => finding('unsafe', 'wrong-voltage', from_m,
      `${vehicle.name} cannot use the line voltage ${voltage} (ZBMS 7.6)`, 'Keep it off this part of the line'));
}

export function checkAntennas(vehicle: Vehicle): Finding[] {
  const tooFar = (['a', 'b'] as const).filter((cab) => antennaToFrontM(vehicle, cab) > FURTHEST_ANTENNA_M)
    .map((cab) => `${metres(antennaToFrontM(vehicle, cab))} behind the end with cab ${cab.toUpperCase()}`);
  if (tooFar.length === 0) return [];
  return [finding('warning', 'antenna-too-far', 0, `${vehicle.name} has its antenna ${tooFar.join(' and ')}`,
    `It may be at most ${metres(FURTHEST_ANTENNA_M)} behind the leading axle (ZBMS 17.4)`)];
}
