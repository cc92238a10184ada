// What a benchmark reports, and how it is timed.

export interface Measurement {
  what: string;
  value: number;
  unit: string;
  target: number;
  isBetter: 'lower' | 'higher';
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** The median processor time of `work` in seconds, after a round to warm up. Other programs' load is left out. */
export async function processorSeconds(rounds: number, work: () => unknown): Promise<number> {
  await work();
  const seconds: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    seconds.push((user + system) / 1e6);
  }
  return median(seconds);
}
