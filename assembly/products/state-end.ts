// Compiled into every product so that the build can measure its static data. The build removes this export again.

export function stateEnd(): usize {
  return __data_end;
}
