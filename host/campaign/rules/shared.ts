// What the rules of several systems have in common.
import { aspectLimit, type Limit, type Route } from '../../model/route.js';
import type { World } from '../../simulator/world.js';

export function routeLimits(world: World, route: Route): Limit[] {
  return route.signals.flatMap(({ signal }, index) => aspectLimit(route, index, world.aspectOf(signal)) ?? []);
}

/** Why the emergency brake was last applied. */
export function brakeReason({ events }: World): string {
  return events.findLast(({ event }) => event === 'emergency-brake')?.reason ?? '';
}
