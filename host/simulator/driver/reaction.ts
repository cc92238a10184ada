// A person's reaction time.

/** Says when a condition has held for long enough. */
export class Reaction {
  private sinceS = Infinity;

  isDue(holds: boolean, nowS: number, delayS: number): boolean {
    this.sinceS = holds ? Math.min(this.sinceS, nowS) : Infinity;
    if (nowS < this.sinceS + delayS) return false;
    this.sinceS = Infinity;
    return true;
  }
}

/** A value as the driver has taken it in: a change counts only once he has had the time to react to it. */
export class Noticed<T> {
  private readonly reaction = new Reaction();

  constructor(public value: T) {}

  follow(shown: T, nowS: number, delayS: number): T {
    if (this.reaction.isDue(shown !== this.value, nowS, delayS)) this.value = shown;
    return this.value;
  }
}
