// The vehicle file.
import { z } from 'zod';
import { MAX_BRAKE_STEPS, VehicleSettings } from '../generated/configuration.js';
import { added, type Added, type AddedKeys, type Strict } from './additions.js';
import { failureSettings } from './failure-keys.js';
import { formatVersion, integer, number, refuse, rising, text, voltage } from './fields.js';
import { radioSettings } from './radio-keys.js';

const deceleration = number(0.05, 10);

const brakeSteps = z.array(z.strictObject({
  from_kmh: number(0, 400).describe('Holds from this speed up to the next step'),
  ms2: deceleration.describe('Guaranteed deceleration on the level'),
})).min(1).max(MAX_BRAKE_STEPS)
  .superRefine(rising('from_kmh'))
  .superRefine((steps, context) => {
    if (steps[0]?.from_kmh !== 0) refuse(context, [0, 'from_kmh'], 'the first step must begin at 0');
  });

const brake = z.strictObject({
  build_up_s: number(0, 60).describe('Equivalent build-up time: no force until then, full force after'),
  deceleration_ms2: z.union([deceleration, brakeSteps])
    .describe('Guaranteed on the level; one number, or steps by speed'),
});

const brakes = {
  emergency: brake.describe('The brake that safety rests on'),
  service: brake.describe('The brake that the unit tries first'),
};
const antennaM = number(0, 100);

const trainKeys = {
  format_version: formatVersion,
  name: text.default('Vehicle').describe('Shown in reports'),
  length_m: number(1, 4000).describe('Of the whole train'),
  max_speed_kmh: number(5, 400).describe('The driver can enter a lower one'),
  antenna_to_front_m: z.union([antennaM, z.strictObject({
    a: antennaM.describe('With cab A leading'),
    b: antennaM.describe('With cab B leading'),
  })]).default(3).describe('One number, or one for each cab'),
  rotating_mass_percent: number(0, 100).optional().describe('Left out: 15 uphill and 2 downhill'),
  train_category: integer(1, 4).default(1).describe('Picks a speed from `category_kmh` of a limit'),
  voltages: z.array(voltage).optional().describe('Line voltages that the vehicle can use; left out: all'),
  train_line: z.boolean().optional().describe('It tells the unit whether any cab leads, so a runaway is braked'),
  effort_contacts: z.array(z.enum(['braking', 'traction'])).max(2).optional()
    .describe('Those of these two contacts that are wired. They help the odometer when wheels slip or slide'),
  cycle_ms: number(10, 100).default(20).describe('Cycle period of the firmware'),
  traction: z.strictObject({
    acceleration_ms2: number(0.05, 5).default(0.8).describe('The most that traction adds, on any gradient'),
    cut_off_s: number(0, 10).default(0.1).describe('From a brake command until traction is off'),
  }).prefault({}).describe('What the curves allow for before a brake acts'),
  wheels: z.strictObject({
    diameter_mm: z.union([number(300, 2000), z.tuple([number(300, 2000), number(300, 2000)])]).default(810)
      .describe('As last measured; one number, or one for each sensor'),
    pulses_per_turn: integer(32, 2000).default(200).describe('Of each wheel sensor'),
  }).prefault({}).describe('The two measured axles'),
  brake_models: z.array(z.strictObject({
    name: text.default('normal').describe('A scenario picks the model by it'),
    ...brakes,
  })).min(1).max(VehicleSettings.COUNTS.brakeModels)
    .describe('The driver confirms the first unless a scenario picks another'),
  rack: z.strictObject({
    speed_category: integer(1, 3).default(1).describe("Picks a speed from a rack section's `downhill_kmh`"),
    ...brakes,
  }).optional().describe('Left out on adhesion-only vehicles'),
};

const equipmentKeys = {
  radio: radioSettings.optional().describe('The cab radio; `{}` for its defaults'),
  failed_protection: failureSettings.prefault({}).describe('For running on with failed protection'),
};

export type VehicleSchema = Strict<typeof trainKeys & Added<'vehicle'> & typeof equipmentKeys>;
export type Vehicle = z.infer<VehicleSchema>;

export function vehicleSchemaWith(systems: readonly AddedKeys[]): VehicleSchema {
  const keys = { ...trainKeys, ...added(systems, 'vehicle'), ...equipmentKeys };
  return z.strictObject(keys).superRefine((vehicle, context) => {
    if (Math.max(antennaToFrontM(vehicle, 'a'), antennaToFrontM(vehicle, 'b')) > vehicle.length_m) {
      refuse(context, ['antenna_to_front_m'], `is more than the train's length of ${vehicle.length_m} m`);
    }
  });
}

export type Brake = z.infer<typeof brake>;
export interface Brakes { emergency: Brake; service: Brake }

export function antennaToFrontM(
  vehicle: { antenna_to_front_m: number | { a: number; b: number } }, cab: 'a' | 'b',
): number {
  const distance = vehicle.antenna_to_front_m;
  return typeof distance === 'number' ? distance : distance[cab];
}

export function decelerationSteps({ deceleration_ms2: steps }: Brake): { from_kmh: number; ms2: number }[] {
  return typeof steps === 'number' ? [{ from_kmh: 0, ms2: steps }] : steps;
}

export function wheelDiametersMm({ wheels: { diameter_mm: diameter } }: Vehicle): [number, number] {
  return typeof diameter === 'number' ? [diameter, diameter] : diameter;
}

/** Where the file gives none: the least help uphill and the most push downhill. */
export function rotatingMassPercent({ rotating_mass_percent: given }: Vehicle): { uphill: number; downhill: number } {
  return { uphill: given ?? 15, downhill: given ?? 2 };
}
