// A person's reaction time: says when a condition has held for long enough.

export class Reaction {
  private sinceS = Infinity;

  isDue(holds: boolean, nowS: number, delayS: number): boolean {
    this.sinceS = holds ? Math.min(this.sinceS, nowS) : Infinity;
    if (nowS < this.sinceS + delayS) return false;
    this.sinceS = Infinity;
    return true;
  }
}
