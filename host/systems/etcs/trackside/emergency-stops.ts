// The emergency stops that the RBCs of a line have ordered. While one holds, the unit takes no new authority.

/**
 * NID_EM of the stop that an RBC orders when a signal falls during another stop. Those of a scenario count from zero.
 */
export const SIGNAL_STOP = 15;

export class EmergencyStops {
  /** Every NID_EM used so far. An RBC that is not sure of its last revocation repeats it for all of them. */
  readonly used = new Set<number>();
  private count = 0;

  get areHolding(): boolean {
    return this.count > 0;
  }

  /** Returns the NID_EM of a new stop. */
  open(): number {
    return this.count++ % SIGNAL_STOP;
  }

  revoke(): void {
    this.count = 0;
  }
}
