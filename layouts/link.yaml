title: Link packets
doc: |
  What travels on a board's serial lines; [the link](../link.md) explains the exchanges. A packet is a `LinkHeader` and a
  payload, padded with zeros to a multiple of four bytes. Its check is that of a frame. On the wire it is escaped as in SLIP
  (RFC 1055), with the byte 0xC0 before and after it.
constants:
  LINK_VERSION: [1, Version of the link]
  LINK_BAUD: [460800, "Bits a second on the link, with 8 data bits, no parity and one stop bit"]
  LINK_CHUNK_BYTES: [256, Most content in one `write` request]
  LINK_READ_BYTES: [1024, Most content in the reply to one `read-log` request]
  LINK_LOST_MS: [1000, Time without a `step` after which a bench run has lost its link]
  BENCH_STEP_LIMIT_MS: [100, Longest step in bench operation]
  READER_MAX_BITS: [4096, Most bits in one `ReaderPassage`]
  READER_SILENCE_MS: [500, Longest time between two packets of the reader]
records:
  LinkHeader:
    doc: Opens each packet.
    fields:
      version: [u8, "`LINK_VERSION`"]
      type: [u8, "`Packet`"]
      lengthBytes: [u16, Of the whole packet before escaping]
      check: [u32, As in a frame]
      sequence: [u32, One more than in the sender's packet before; a reply has that of its request]
  BoardStatus:
    doc: The reply to `status`.
    fields:
      name: [u8*16, Of the board description; ASCII padded with zeros]
      engineVersion: [u8*3, "Major, minor and patch of WAMR; zeros for the ahead-of-time engine"]
      engine: [u8, "`Engine`"]
      operation: [u8, "`Operation`"]
      failure: [u8, "`Failure`"]
      costUnit: [u8, "`CostUnit`"]
      isAtRest: [u8, 1 if a transfer would be accepted]
      outputs: [u16, The `Output` bits as they are driven now]
      mode: [u8, "`Mode` in the last output frame"]
      stepCount: [u32, Steps since the board started]
      cycleUs: [u32, Of the stored configuration; 0 without one]
      shortestCycleUs: [u32, A configuration with a shorter cycle is refused]
      configurationCrc: [u32, CRC-32 of the stored configuration; 0 without one]
      moduleCrc: [u32, CRC-32 of the module in use]
      engineRamBytes: [u32, Most RAM that the engine has held at once]
      logBytes: [u32, Size of the log region]
      logSectorBytes: [u32, Size of each of its sectors]
      clockS: [u32, Calendar time in seconds since 1970 (UTC)]
  StepCost:
    doc: Opens the reply to `step`. The output frame follows.
    fields:
      cost: [u32, Of the module's step in the board's `CostUnit`]
      stackPeakBytes: [u32, Deepest use of the processor's stack since the board started]
  TransferBegin:
    doc: The payload of `begin`.
    fields:
      content: [u8, "`Content`"]
      lengthBytes: [u32, Of the content]
      crc: [u32, CRC-32 of the content as in zlib]
  TransferChunk:
    doc: Opens the payload of `write`. The content follows.
    fields:
      offsetBytes: [u32, Where the chunk before ended]
  LogRange:
    doc: The payload of `read-log`.
    fields:
      offsetBytes: [u32, From the start of the log region]
      lengthBytes: [u32, A multiple of four up to `LINK_READ_BYTES`]
  ClockSetting:
    doc: The payload of `set-clock`.
    fields:
      clockS: [u32, Calendar time in seconds since 1970 (UTC)]
  LinkRefusal:
    doc: The payload of `refused`.
    fields:
      refusal: [u8, "`Refusal`"]
      failure: [u8, The board's `Failure`]
  ReaderPassage:
    doc: Opens a `balise` or `loop` packet. The received bits follow, the earliest in the top bit of the first byte.
    fields:
      ageUs: [u32, From the middle of the balise until the last byte of this packet is sent]
      bitCount: [u16, Number of bits that follow]
      antenna: [u8, The antenna's `Cab`, 1, 2]
enums:
  Packet:
    doc: Packet types. The host sends 1 to 7, and the board answers each with `done` or `refused`.
    values:
      Status: [1, Asks for a `BoardStatus`]
      Step: [2, An input frame. The reply is a `StepCost` and the output frame]
      Begin: [3, A `TransferBegin`. Opens a transfer into the spare slot]
      Write: [4, A `TransferChunk` and up to `LINK_CHUNK_BYTES` of content]
      Commit: [5, Verifies the spare slot and switches to it]
      ReadLog: [6, A `LogRange`. The reply is those bytes without the erased words at their end]
      SetClock: [7, A `ClockSetting`]
      Done: [64, The request was carried out]
      Refused: [65, A `LinkRefusal`]
      Alive: [80, From the reader; it works and has nothing to report]
      Balise: [81, From the reader; a `ReaderPassage` over a balise]
      Loop: [82, From the reader; a `ReaderPassage` of a Euroloop]
      Display: [96, To the display; an output frame]
  Engine:
    doc: What runs the module.
    values:
      Aot: [1, Compiled ahead of time into the image]
      Wamr: [2, WAMR's interpreter]
  Operation:
    doc: Where input frames come from.
    values:
      Live: [1, The board's own inputs]
      Bench: [2, The host]
  CostUnit:
    doc: What a step's cost counts.
    values:
      Instructions: [1, Instructions on the emulator]
      Cycles: [2, Clock cycles on a chip]
  Content:
    doc: What a transfer carries.
    values:
      Configuration: [1, A vehicle's configuration]
      Module: [2, A WebAssembly module]
  Failure:
    doc: Why a board has stopped its firmware and de-energised its outputs.
    values:
      None: [0, It has not]
      Trap: [1, The firmware trapped]
      Overrun: [2, A cycle overran its time]
      LinkLost: [3, The link was lost during a bench run]
      Configuration: [4, The stored configuration is missing or corrupt or its cycle is too short]
      Module: [5, The module is corrupt or does not load into the board's RAM]
      Output: [6, The firmware gave a corrupt output frame]
      Reader: [7, The balise reader fell silent or one of its packets was lost]
      InputOverflow: [8, More arrived in one cycle than the board can hold]
      Storage: [9, The persistent state could not be stored]
      Clock: [10, The crystal oscillator did not start]
      Watchdog: [11, The processor faulted or hung and the watchdog reset it]
  Refusal:
    doc: Why a request was refused.
    values:
      Malformed: [1, The board does not understand the request]
      Live: [2, The board is in live operation and takes no frames from the host]
      Failed: [3, The board has stopped its firmware]
      Moving: [4, The vehicle is not at rest]
      FixedModule: [5, The module is compiled into this board's image; write a whole image instead]
      TooLarge: [6, The content is larger than the board's slot]
      OutOfOrder: [7, The request does not continue a transfer]
      Flash: [8, The flash memory could not be written]
      Corrupt: [9, The content in the spare slot does not match its CRC]
      CycleTooShort: [10, The cycle is shorter than this board and engine allow]
      Unusable: [11, The content failed its trial run on the board]
