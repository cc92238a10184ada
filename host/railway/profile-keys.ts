// The tables that describe a track along its length. The line has them, and a further track may have its own.
import { z } from 'zod';
import { hasLength, list, number, positionM, refuse, rising, speedKmh } from './fields.js';

export const limitKmh = speedKmh.min(1);

const speedLimit = z.strictObject({
  from_m: positionM,
  kmh: limitKmh.describe('Holds up to the next row'),
  category_kmh: z.array(limitKmh).min(1).max(4).optional().describe('By train category; `kmh` holds for the others'),
  down_kmh: limitKmh.optional().describe('For all trains running down; left out: as for those running up'),
  train_length: z.boolean().default(true).describe('Holds until the rear has left it; false: until the front has'),
});

const rackSection = z.strictObject({
  from_m: positionM,
  to_m: positionM,
  downhill_kmh: z.union([limitKmh, z.tuple([limitKmh, limitKmh, limitKmh])])
    .describe('For speed categories 1, 2 and 3'),
  uphill_kmh: limitKmh.default(40).describe('In a direction in which the section never falls'),
}).superRefine(hasLength);

function followEachOther(sections: { from_m: number; to_m: number }[], context: z.RefinementCtx): void {
  sections.forEach(({ from_m }, index) => {
    const before = sections[index - 1];
    if (before && before.from_m < from_m && from_m < before.to_m) {
      refuse(context, [index, 'from_m'], `lies in the section before, which ends at ${before.to_m} m`);
    }
  });
}

export const gradients =
  list(z.strictObject({ from_m: positionM, permille: number(-500, 500).describe('Uphill is positive') }))
    .superRefine(rising('from_m'));
export const speedLimits = list(speedLimit).superRefine(rising('from_m'));
export const rackSections = list(rackSection).superRefine(rising('from_m')).superRefine(followEachOther);
