title: Air-gap code
doc: |
  The constants of the Eurobalise coding (SUBSET-036, 4.3 and annex B2), shared by the firmware's receiver and the
  host's encoder. Bit i of a polynomial is the coefficient of x^i. See [Telegrams](../telegrams.md).
constants:
  LONG_BITS: [1023, Length of a long telegram]
  LONG_USER_BITS: [830, Its user bits]
  LONG_EXTRA_BITS: [77, Bits that the receiver must see repeated]
  LONG_F: [0x6df, Synchronisation polynomial f]
  SHORT_BITS: [341, Length of a short telegram]
  SHORT_USER_BITS: [210, Its user bits]
  SHORT_EXTRA_BITS: [121, Bits that the receiver must see repeated]
  SHORT_F: [0x5ab, Synchronisation polynomial f]
  SCRAMBLER_SEED_FACTOR: [2801775573, Turns the scrambling bits into the scrambler's first state]
tables:
  LONG_G:
    doc: Parity polynomial g of the long format, highest word first.
    words: [0x00000b88, 0x739a7a2e, 0xd523ba13]
  SHORT_G:
    doc: Parity polynomial g of the short format, highest word first.
    words: [0x000009f7, 0x90c2fef7, 0xca4a3c4b]
  VALID_WORDS:
    doc: >-
      The 11-bit value v below 1024 is a valid word if bit v mod 32 of entry v div 32 is set. A higher value is valid
      if its complement is. The valid words in rising order stand for the 10-bit blocks 0 to 1023.
    words: [
      0x00000000, 0x00000000, 0x3ffffffe, 0x7ffffffe, 0x0a7dd242, 0x7c038870, 0x1403a00a, 0x50018c5e,
      0x0cf1cffa, 0x7733c02c, 0x3f3fc0fe, 0x4a0ffff0, 0x31ffff36, 0x74cffff0, 0x3f0fcc02, 0x4cf3fffc,
      0x3f3fc032, 0x600790f8, 0x0ffff10e, 0x40d1fefc, 0x0fff9002, 0x7c03f838, 0x340380ee, 0x5f33ef3c,
      0x3a31f0ca, 0x7005c028, 0x0c11c03e, 0x40cf9f50, 0x2f7ffffa, 0x7403ff38, 0x00010002, 0x3ffffff0,
    ]
enums:
  TelegramFormat:
    doc: The formats that a receiver listens for.
    bits:
      Long: [0, 1023 bits]
      Short: [1, 341 bits]
  Reception:
    doc: The receiver's verdict. Of several refused windows it names the one that got furthest.
    values:
      ExtraBits: [0, No window repeats for long enough]
      Parity: [1, The check bits are wrong]
      Sync: [2, The start of the telegram cannot be found]
      Alphabet: [3, An 11-bit word is not valid]
      ControlBits: [4, The control bits name an unknown telegram format]
      Accepted: [5, A telegram was decoded]
