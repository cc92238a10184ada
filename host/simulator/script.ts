// Decides when each event of a scenario happens.
import type { ScenarioEvent } from '../railway/scenario.js';
import type { World } from './world.js';

interface Cue { event: ScenarioEvent; index: number; at: number }

const byMoment = (a: Cue, b: Cue): number => b.at - a.at || b.index - a.index;

export class Script {
  /** The events that still wait. Each list is sorted so that its last item is due first. */
  private readonly byPlace: Cue[] = [];
  private readonly byTime: Cue[] = [];
  private readonly awaitingRest: Cue[] = [];
  /** Those that wait for a place on one trip, by its number. */
  private readonly byTrip = new Map<number, Cue[]>();
  private readonly sign: number;
  private trip = 1;
  private facing: number;

  constructor(private readonly world: World, private readonly happen: (event: ScenarioEvent) => void) {
    const { events, start } = world.scenario;
    this.facing = this.sign = world.routes[start.direction].sign;
    events.forEach((event, index) => {
      if (event.at_m !== undefined) this.awaitPlace(event, index, event.at_m);
      else if (event.at_s !== undefined) this.byTime.push({ event, index, at: event.at_s });
    });
    for (const cues of [this.byPlace, this.byTime, ...this.byTrip.values()]) cues.sort(byMoment);
    this.armFollower(0);
  }

  private awaitPlace(event: ScenarioEvent, index: number, atM: number): void {
    const { trip } = event;
    if (trip !== undefined && !this.byTrip.has(trip)) this.byTrip.set(trip, []);
    const cues = trip === undefined ? this.byPlace : this.byTrip.get(trip);
    cues?.push({ event, index, at: ((trip ?? 1) % 2 === 1 ? this.sign : -this.sign) * atM });
  }

  /** Something will still happen to a train that stays where it is. */
  get hasMoreAtRest(): boolean {
    return this.byTime.length > 0 || this.awaitingRest.length > 0;
  }

  /** For the end of a fault, or anything else that happens by itself later. */
  schedule(atS: number, event: ScenarioEvent, index = Infinity): void {
    this.byTime.push({ event, index, at: atS });
    this.byTime.sort(byMoment);
  }

  private armFollower(index: number): void {
    const event = this.world.scenario.events[index];
    if (event?.after_s !== undefined) this.schedule(this.world.timeS + event.after_s, event, index);
    else if (event?.at_rest) this.awaitingRest.push({ event, index, at: 0 });
  }

  private playDue(cues: Cue[], now: number): void {
    while (cues.length > 0 && (cues[cues.length - 1] as Cue).at <= now) {
      const { event, index } = cues.pop() as Cue;
      this.happen(event);
      this.armFollower(index + 1);
    }
  }

  /** `restS` is how long the train has stood. */
  play(restS: number): void {
    const { train, timeS } = this.world;
    this.playDue(this.byPlace, this.sign * train.frontM);
    if (train.facing !== this.facing) [this.facing, this.trip] = [train.facing, this.trip + 1];
    if (this.byTrip.size > 0) this.playDue(this.byTrip.get(this.trip) ?? [], train.alongM);
    this.playDue(this.byTime, timeS);
    // The unit needs a moment to be sure of standstill.
    if (restS >= 2) this.playDue(this.awaitingRest, 0);
  }
}
