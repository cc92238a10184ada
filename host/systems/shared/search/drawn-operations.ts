// The operations of the exhaustive search, drawn at random and done near a border of a random line.
import { mayFollow, type Operation, type Situation } from './operations.js';
import type { SearchPlan } from './search-plan.js';
import { opposite } from './borders.js';
import type { Draft, EventInput, Ingredient } from '../generator/draft.js';

/** Longer than any system takes to start up, so that the next operation finds the unit in service. */
const START_UP_S = 25;

function eventsOf(operation: Operation, situation: Situation, trigger: EventInput): EventInput[] {
  const [first, ...rest] = operation.events(situation);
  return operation.isAtRest
    ? [{ ...trigger, driver: 'stops' }, { at_rest: true, note: operation.name, ...first }, ...rest]
    : [{ ...trigger, note: operation.name, ...first }, ...rest];
}

function addOperations(draft: Draft, { operations, bordersOf }: SearchPlan): void {
  const { random, direction, sign, vehicle, events } = draft;
  const { line } = draft.parsed;
  const borders = bordersOf(line).filter((border) => border.direction === direction)
    .filter(({ atM }) => draft.distanceM(atM) > draft.startM && draft.distanceM(atM) < line.length_m);
  if (borders.length === 0) return;
  // Each kind is as likely as any other, though most borders are signals.
  const kind = random.pick([...new Set(borders.map((border) => border.kind))]);
  const border = random.pick(borders.filter((other) => other.kind === kind));
  const signal = line.signals.find(({ name }) => name === border.signal);
  const situation = { direction, kind, signal, hasGroups: true, hasRack: vehicle.rack !== undefined, hasRadio: true };
  const fitting = operations.filter(({ fits }) => fits?.(situation) ?? true);
  const first = random.pick(fitting.filter(({ needs }) => needs === undefined));
  const needing = fitting.filter(({ needs }) => needs === first.name);
  const following = fitting.filter((operation) => mayFollow(first, operation));
  const second = random.pick(needing.length > 0 && random.chance(0.5) ? needing : following);
  const atM = draft.rounded(border.atM + sign * random.between(-150, vehicle.length_m));
  const omits = [first, second].flatMap((operation) => operation.omits ?? []);
  events.push(
    ...eventsOf(first, situation, { at_m: atM }),
    { after_s: 0, driver: { omits: [...first.omits ?? []] } },
    ...eventsOf(second, { ...situation, direction: first.turns ? opposite(direction) : direction },
      { after_s: draft.spread(1, 2 * START_UP_S) }),
    { after_s: 0, driver: { omits } },
  );
  if (random.chance(0.5)) {
    events.push({ after_s: START_UP_S, driver: { style: 'heedless', omits } }, { at_rest: true, driver: 'careful' });
  }
}

export function drawnOperations(plan: SearchPlan): Ingredient {
  // Those count on knowing which way the train faces.
  const excludes = ['change-of-ends', 'leaves-cab', 'rolls-without-driver'];
  return { name: 'operations', chance: 0.3, excludes, add: (draft) => addOperations(draft, plan) };
}
