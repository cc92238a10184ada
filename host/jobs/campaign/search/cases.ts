// Lists the cases of a site: no operation, each one and each ordered pair, at every place, with each follower.
import { opposite } from '../../../systems/shared/search/borders.js';
import { FOLLOWERS } from '../../../systems/shared/search/followers.js';
import { mayFollow, type Operation } from '../../../systems/shared/search/operations.js';
import { PLACES, type Place, type Site } from './sites.js';

/** `next` is wherever the operation before has left the train. */
export interface Step { operation: string; place: Place | 'next' }
export interface Case { steps: readonly Step[]; follower: string }

/** A place less far ahead than this is the place where the train is. */
const SAME_PLACE_M = 5;

export function describeCase({ steps, follower }: Case): string {
  return [...steps.map(({ operation, place }) => `${operation} (${place})`), follower].join(', ');
}

/** After a change of ends, the front is where the rear was and the places are met from the other side. */
function placesAhead({ frontsM, border: { direction }, scenario }: Site, first: Operation, at: Place): Place[] {
  const frontM = first.turns ? scenario.vehicle.length_m - frontsM[direction][at] : frontsM[direction][at];
  const fronts = frontsM[first.turns ? opposite(direction) : direction];
  return PLACES.filter((place) => fronts[place] > frontM + SAME_PLACE_M);
}

function sequencesOf(site: Site, operations: readonly Operation[]): Step[][] {
  const fitting = operations
    .filter(({ name, fits }) => site.only?.includes(name) ?? fits?.(site.situation) ?? true);
  const singles = fitting.filter(({ needs }) => needs === undefined).flatMap((operation) =>
    (operation.isPlaceless ? (['before'] as const) : PLACES).map((place) => ({ operation, place })));
  const pairs = singles.flatMap(({ operation: first, place: at }) =>
    fitting.filter((second) => mayFollow(first, second)).flatMap((second) =>
      ['next' as const, ...(second.isPlaceless ? [] : placesAhead(site, first, at))]
        .map((place) => [{ operation: first.name, place: at }, { operation: second.name, place }])));
  return [[], ...singles.map(({ operation, place }) => [{ operation: operation.name, place }]), ...pairs];
}

/** The shorter ones come first, so the first case with a violation is also the simplest. */
export function casesOf(site: Site, operations: readonly Operation[]): Case[] {
  return sequencesOf(site, operations).flatMap((steps) =>
    FOLLOWERS.filter(({ followsPairs }) => steps.length < 2 || followsPairs)
      .map(({ name }) => ({ steps, follower: name })));
}
