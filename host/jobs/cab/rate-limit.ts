// Counts a peer's messages in each second.

export class RateLimit {
  private count = 0;
  private endsMs = 0;

  constructor(private readonly perSecond: number) {}

  /** Counts one message. */
  isExceeded(): boolean {
    const nowMs = performance.now();
    if (nowMs >= this.endsMs) [this.count, this.endsMs] = [0, nowMs + 1000];
    return ++this.count > this.perSecond;
  }
}
