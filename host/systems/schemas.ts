// The schemas of the input files: the railway's common keys with those of every system.
import { lineSchemaWith } from '../railway/line.js';
import { eventSchemaWith, scenarioSchemaWith } from '../railway/scenario.js';
import { vehicleSchemaWith } from '../railway/vehicle.js';
import { DEFAULT_SYSTEM, SYSTEMS } from './index.js';

/** Systems that share a module share their keys. */
const KEYS = [...new Set(SYSTEMS.map(({ keys }) => keys))];

export const vehicleSchema = vehicleSchemaWith(KEYS);
export const lineSchema = lineSchemaWith(KEYS);
export const eventSchema = eventSchemaWith(KEYS);
export const scenarioSchema = scenarioSchemaWith({
  systems: KEYS,
  names: SYSTEMS.map(({ name }) => name),
  keysOf: (name) => SYSTEMS.find((system) => system.name === name)?.keys,
  defaultName: DEFAULT_SYSTEM,
  vehicle: vehicleSchema,
  line: lineSchema,
});
