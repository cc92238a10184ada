// What the rules of several systems have in common.
import { aspectLimit, type Route } from '../railway/route.js';
import type { World } from '../simulator/world.js';
import type { SignalLimit } from './rules.js';

export function routeLimits(world: World, route: Route): SignalLimit[] {
  return route.signals.flatMap(({ signal }, index) => {
    const aspect = world.aspectOf(signal);
    const limit = aspectLimit(route, index, aspect);
    return limit ? { onSightFrom: aspect === 'auxiliary' ? signal : undefined, ...limit } : [];
  });
}

/** Why the emergency brake was last applied. */
export function brakeReason({ events }: World): string {
  return events.findLast(({ event }) => event === 'emergency-brake')?.reason ?? '';
}
