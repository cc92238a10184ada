// The height of the line and where it has a rack, for the train's physics.
import type { Route, Slope } from '../model/route.js';

/** Follows one end of the train, so that a look-up takes no search. */
export class TerrainProbe {
  private index = 0;
  private readonly slopes: readonly Slope[];
  /** Per slope: a position on it, and the height and the length of rack up to there. */
  private readonly marks: { atM: number; heightM: number; rackM: number }[] = [];
  heightM = 0;
  /** Length of rack between the start of the line and here. */
  rackM = 0;

  constructor(upRoute: Route) {
    this.slopes = upRoute.slopes;
    let mark = { atM: Math.min(0, this.slopes[0]?.toM ?? 0), heightM: 0, rackM: 0 };
    for (const { toM, permille, isRack } of this.slopes) {
      this.marks.push(mark);
      const lengthM = toM - mark.atM;
      mark = { atM: toM, heightM: mark.heightM + (lengthM * permille) / 1000, rackM: mark.rackM + (isRack ? lengthM : 0) };
    }
  }

  moveTo(positionM: number): void {
    let slope = this.slopes[this.index] as Slope;
    while (positionM >= slope.toM) slope = this.slopes[++this.index] as Slope;
    while (positionM < slope.fromM) slope = this.slopes[--this.index] as Slope;
    const { atM, heightM, rackM } = this.marks[this.index] as (typeof this.marks)[number];
    this.heightM = heightM + (positionM - atM) * slope.permille * 0.001;
    this.rackM = slope.isRack ? rackM + positionM - atM : rackM;
  }
}
