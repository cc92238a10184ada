// Keeps the course of a run for its charts, cut into legs wherever the train reverses or the driver changes ends.
import type { Aspect, Signal } from '../../railway/line.js';
import { pathOver, type Path } from '../../railway/path.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Observer, Simulation } from '../../simulator/simulation.js';
import type { Landmark } from '../../simulator/system.js';
import type { Sample } from './sampler.js';

export interface Leg {
  /** 1 going up, -1 going down, 0 if the train never moved. */
  heading: number;
  samples: Sample[];
}

/** As the points lay from a time on. */
interface Setting { fromS: number; path: Path; landmarks: readonly Landmark[] }

export class Course implements Observer {
  readonly legs: Leg[] = [];
  private readonly settings: Setting[] = [];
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

  onCycle({ world: { path, timeS }, system }: Simulation): void {
    if (path !== this.settings.at(-1)?.path) this.settings.push({ fromS: timeS, path, landmarks: system.landmarks });
  }

  /** The tracks that the train ran over in a leg, with what lies on them, however the points were moved behind it. */
  wayOf({ samples, heading }: Leg): Pick<Setting, 'path' | 'landmarks'> {
    const settingAt = ({ moment }: Sample): Setting =>
      this.settings.findLast(({ fromS }, index) => index === 0 || fromS <= moment.time_s) as Setting;
    const moving = samples.filter((sample) => sample.heading === heading);
    const parts = moving.map((sample) => ({ ...settingAt(sample), atM: sample.moment.position_m }))
      .filter(({ fromS }, index, all) => fromS !== all[index - 1]?.fromS)
      .map((part, index, all) => {
        const endsM = [index === 0 ? -heading * Infinity : part.atM, all[index + 1]?.atM ?? heading * Infinity];
        const [fromM, toM] = heading === 0 ? [-Infinity, Infinity] : [Math.min(...endsM), Math.max(...endsM)];
        return {
          sections: part.path.sections.filter((section) => section.toM > fromM && section.fromM < toM),
          landmarks: part.landmarks.filter(({ atM }) => atM >= fromM && atM < toM),
        };
      });
    const { line } = (this.settings[0] as Setting).path;
    return {
      path: pathOver(line, parts.flatMap(({ sections }) => sections)),
      landmarks: parts.flatMap(({ landmarks }) => landmarks),
    };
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
