// SCMT and SSC, the two Italian systems. One module runs both.
import type { SystemDescriptor } from '../shared/descriptor.js';
import type { Recipe } from '../shared/generator/recipe.js';
import type { SearchPlan } from '../shared/search/search-plan.js';
import { checkItalyLine } from './check.js';
import { italyCab } from './display/cab.js';
import { ITALY_DUTIES } from './duties/index.js';
import { scmtRecipe, sscRecipe } from './generator.js';
import { italyConfiguration, type ItalySystem } from './model/configuration.js';
import { FAILURE_TABLES } from './model/failure-tables.js';
import { italyKeys } from './model/keys.js';
import { ITALY_PAYLOAD, ITALY_USER } from './model/payload.js';
import { italyRules } from './rules.js';
import { ItalyRun } from './run.js';
import { scmtSearch, sscSearch } from './search.js';

function describe(name: ItalySystem, recipe: Recipe, search: SearchPlan): SystemDescriptor {
  const system: SystemDescriptor = {
    name,
    product: 'italy',
    keys: italyKeys,
    payloads: { [ITALY_USER]: ITALY_PAYLOAD },
    failureTable: FAILURE_TABLES[name],
  lacksChangeOver: true,
    configuration: (vehicle) => italyConfiguration(vehicle, name),
    start: (world) => new ItalyRun(world, name),
    rules: italyRules,
    duties: ITALY_DUTIES,
    recipe,
    search,
    cab: italyCab(name),
    checkLine: (line, trains, bench) => checkItalyLine(line, trains, bench, system, name),
  };
  return system;
}

export const scmt = describe('scmt', scmtRecipe, scmtSearch);
export const ssc = describe('ssc', sscRecipe, sscSearch);
