import { BitReader } from '../../assembly/io/bits';

const reader = changetype<BitReader>(memory.data(offsetof<BitReader>()));
const part = changetype<BitReader>(memory.data(offsetof<BitReader>()));
const BYTES = memory.data<u8>([0b1011_0011, 0b1000_1111, 0x00, 0xff, 0, 0, 0, 0, 0, 0, 0, 0]);

describe('BitReader', () => {
  it('reads across byte borders, most significant bit first', () => {
    reader.open(BYTES, 0, 32);
    expect(reader.read(3)).toBe(0b101);
    expect(reader.readSigned(7)).toBe(0b1001110 - 128);
    expect(reader.read(22)).toBe(0b001111_00000000_11111111);
    expect(reader.hasOverrun).toBe(false);
  });

  it('gives zero past the end and remembers it', () => {
    reader.open(BYTES, 0, 4);
    expect(reader.read(5)).toBe(0);
    expect(reader.hasOverrun).toBe(true);
  });

  it('confines a part to its length', () => {
    reader.open(BYTES, 2, 32);
    part.openPart(reader, 4);
    expect(part.read(4)).toBe(0b1100);
    expect(part.readFlag()).toBe(false);
    expect(part.hasOverrun).toBe(true);
    expect(reader.read(3)).toBe(0b111);
  });
});
