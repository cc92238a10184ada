// The height of the line and where it has a rack, for the train's physics.
import type { Route, Slope } from '../railway/route.js';

/** A position on a slope, with the height there and the length of rack up to there. */
interface Mark { atM: number; heightM: number; rackM: number }

const marksOfRoute = new WeakMap<Route, Mark[]>();

function survey({ slopes }: Route): Mark[] {
  let mark = { atM: Math.min(0, slopes[0]?.toM ?? 0), heightM: 0, rackM: 0 };
  return slopes.map(({ toM, permille, isRack }) => {
    const start = mark;
    const lengthM = toM - start.atM;
    const heightM = start.heightM + (lengthM * permille) / 1000;
    mark = { atM: toM, heightM, rackM: start.rackM + (isRack ? lengthM : 0) };
    return start;
  });
}

/** Follows one end of the train, so that a look-up takes no search. */
export class TerrainProbe {
  private index = 0;
  private readonly slopes: readonly Slope[];
  private readonly marks: Mark[];
  heightM = 0;
  /** Length of rack between the start of the line and here. */
  rackM = 0;
  isRack = false;

  constructor(upRoute: Route) {
    this.slopes = upRoute.slopes;
    this.marks = marksOfRoute.get(upRoute) ?? survey(upRoute);
    marksOfRoute.set(upRoute, this.marks);
  }

  moveTo(positionM: number): void {
    let slope = this.slopes[this.index] as Slope;
    while (positionM >= slope.toM) slope = this.slopes[++this.index] as Slope;
    while (positionM < slope.fromM) slope = this.slopes[--this.index] as Slope;
    const { atM, heightM, rackM } = this.marks[this.index] as Mark;
    this.heightM = heightM + (positionM - atM) * slope.permille * 0.001;
    this.isRack = slope.isRack;
    this.rackM = slope.isRack ? rackM + positionM - atM : rackM;
  }
}
