// AssemblyScript that is compiled into a module whose safeguards can be removed. unit.ts reads and writes the table.

/**
 * The removed safeguard or -1, and the present cycle. Then, for each safeguard, the last cycle in which it acted and the
 * lowest limit that it has set.
 */
@global const __TABLE = memory.data(8 + 8 * SAFEGUARDS, 4);
/** The calls that are under way, outermost first. */
@global const __CALLS = memory.data(4 * SAFEGUARDS, 4);
@global let __depth = 0;

export function safeguardTable(): usize {
  return __TABLE;
}

/** Notes that the safeguard acts now, and says whether it is the removed one. */
@global function __acts(id: i32, limitMmS: i32 = 0): bool {
  const row = __TABLE + 8 + 8 * id;
  store<i32>(row, load<i32>(row) == 0 ? limitMmS : min(limitMmS, load<i32>(row, 4)), 4);
  store<i32>(row, load<i32>(__TABLE, 4));
  return load<i32>(__TABLE) == id;
}

@global function __enter(id: i32): void {
  store<i32>(__CALLS + 4 * __depth++, id);
}

@global function __leave(): void {
  __depth--;
}

@global function __isRemoved(limitMmS: i32 = 0): bool {
  let isRemoved = false;
  for (let index = 0; index < __depth; index++) {
    if (__acts(load<i32>(__CALLS + 4 * index), limitMmS)) isRemoved = true;
  }
  return isRemoved;
}

@global function __limit(id: i32, speedMmS: i32): i32 {
  return __acts(id, speedMmS) ? i32.MAX_VALUE : speedMmS;
}

/** An assignment is skipped for itself, and for a call that has led to it. */
@global function __skips(id: i32): bool {
  const isRemoved = __acts(id);
  return __isRemoved() || isRemoved;
}
