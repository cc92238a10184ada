// One part of a campaign or a search: the runs or cases numbered `index`, `index + count` and so on.

/** `index` is counted from 1. */
export interface Shard { index: number; count: number }

export const WHOLE: Shard = { index: 1, count: 1 };
