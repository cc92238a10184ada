// Keeps the course of a run for its charts, cut into legs wherever the train reverses or the driver changes ends.
import type { Aspect, Signal } from '../../railway/line.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Observer } from '../../simulator/simulation.js';
import type { Sample } from './sampler.js';

export interface Leg {
  /** 1 going up, -1 going down, 0 if the train never moved. */
  heading: number;
  samples: Sample[];
}

export class Course implements Observer {
  readonly legs: Leg[] = [];
  private readonly aspectChanges = new Map<string, { timeS: number; aspect: Aspect }[]>();
  private timeS = 0;

  add(sample: Sample): void {
    this.timeS = sample.moment.time_s;
    let leg = this.legs.at(-1);
    const last = leg?.samples.at(-1);
    const hasChangedEnds = last?.facing !== sample.facing;
    if (!leg || !last || hasChangedEnds || leg.heading * sample.heading < 0) {
      leg = { heading: 0, samples: last && !hasChangedEnds ? [{ ...last, events: [] }] : [] };
      this.legs.push(leg);
    }
    leg.heading ||= sample.heading;
    // Keeps only the start, the end and the events of a long halt.
    const [before, latest] = leg.samples.slice(-2);
    if (sample.heading === 0 && before?.heading === 0 && latest?.heading === 0 && latest.events.length === 0)
      leg.samples.pop();
    leg.samples.push(sample);
  }

  onEvent({ signal, aspect }: ScenarioEvent): void {
    if (signal === undefined || aspect === undefined) return;
    const changes = this.aspectChanges.get(signal) ?? [];
    changes.push({ timeS: this.timeS, aspect });
    this.aspectChanges.set(signal, changes);
  }

  aspectAt(signal: Signal, timeS: number): Aspect {
    return this.aspectChanges.get(signal.name)?.findLast((change) => change.timeS < timeS)?.aspect ?? signal.aspect;
  }
}
