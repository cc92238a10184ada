// Two neighbouring tables and no bounds checks, to show what the guarded build notices.
const FIRST = memory.data(16, 4);
const SECOND = memory.data(16, 4);

export function write(offset: i32): void {
  store<u32>(FIRST + offset, 7);
}

export function read(offset: i32): i32 {
  return load<u8>(SECOND + offset);
}

export function copy(lengthBytes: i32): void {
  memory.copy(SECOND, FIRST, lengthBytes);
}

export function countDown(from: i32): void {
  while (from != 0) from -= 2;
}
