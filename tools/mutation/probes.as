// AssemblyScript that is compiled into every module with mutants. selector.ts supplies the imports.

/** The one mutant that is switched on, or -1. */
@global @external('mutation', 'mutant') declare let __mutant: i32;
/** The function that runs its rewritten body, or a negative number for all, which differs from test to test. */
@global @external('mutation', 'watched') declare let __watched: i32;
/** Rounds of loops that are left to the test. */
@global @external('mutation', 'fuel') declare let __fuel: i32;
@global @external('mutation', 'note') declare function __report(id: i32): void;

/** By id: the test in which it was last reported. A call to the host for every probe would take far too long. */
@global const __REPORTED = memory.data(MUTATION_IDS);

@global @inline function __note(id: i32): void {
  if (load<u8>(__REPORTED + id) != <u8>__watched) __noteAnew(id);
}

@global function __noteAnew(id: i32): void {
  store<u8>(__REPORTED + id, __watched);
  __report(id);
}

@global @inline function __isWatched(functionId: i32): bool {
  return __watched < 0 || __watched == functionId;
}

@global @inline function __burn(): void {
  if (--__fuel < 0) unreachable();
}

@global function __reaches(id: i32): bool {
  __note(id);
  return __mutant == id;
}

@global function __noteIf<T>(id: i32, when: bool, condition: T): bool {
  const holds = condition ? true : false;
  if (holds == when) __note(id);
  return holds;
}

@global function __noteNotZero<T>(id: i32, value: T): T {
  if (value != 0) __note(id);
  return value;
}

@global function __noteNegative<T>(id: i32, value: T): T {
  if (value < 0) __note(id);
  return value;
}

/** -1, 0 or +1. */
@global function __order<Left, Right>(id: i32, left: Left, right: Right): i32 {
  if (<i64>left == <i64>right) __note(id);
  return <i32>(<i64>left > <i64>right) - <i32>(<i64>left < <i64>right);
}
