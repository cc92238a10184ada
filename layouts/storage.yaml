title: Board storage
doc: |
  What a board keeps in flash memory beside the log. The configuration and the module each have two slots of one sector:
  a `SlotHeader`, then the content. The header is written last, so a slot without a sealed header counts as spare.

  The persistent state is a journal of `StateEntry` records in two sectors. The sealed entry with the highest generation
  holds the state.
constants:
  STORAGE_VERSION: [1, Version of both records]
  STATE_CAPACITY_BYTES: [64, Largest persistent state]
records:
  SlotHeader:
    doc: Opens a slot.
    fields:
      version: [u8, "`STORAGE_VERSION`"]
      check: [u32, As in a frame]
      generation: [u32, One more than that of the slot which it replaced]
      owner: [u32, For a module the image that it was loaded under; else 0]
      lengthBytes: [u32, Of the content]
      crc: [u32, CRC-32 of the content]
  StateEntry:
    doc: One value of the persistent state.
    fields:
      version: [u8, "`STORAGE_VERSION`"]
      lengthBytes: [u16, Of the state]
      check: [u32, As in a frame]
      generation: [u32, One more than in the entry before]
      state: [u8*64, The payload of a `persistent-state` message]
