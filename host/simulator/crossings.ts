// Finds the things along the line that a point of the train has passed since the last look.
import { firstIndex } from '../railway/route.js';

export class Crossings<T extends { atM: number }> {
  /** The first item above the point. */
  private next: number;

  /** `items` are sorted by position. */
  constructor(private readonly items: readonly T[], startM: number) {
    this.next = firstIndex(items, ({ atM }) => atM > startM);
  }

  /** Gives them one a call, in the order in which they were passed. */
  passed(nowM: number): T | undefined {
    if (this.next < this.items.length && (this.items[this.next] as T).atM <= nowM) return this.items[this.next++];
    if (this.next > 0 && (this.items[this.next - 1] as T).atM > nowM) return this.items[--this.next];
    return undefined;
  }
}
