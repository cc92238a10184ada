title: Logs and recordings
doc: |
  How [log records](events.md) and frames are kept; [the diagnostic memory](../log.md) explains their use.

  A log file is a `FileHeader` followed by `LogRecord`s, the oldest first.

  A board's log region is a ring of sectors, each cut into slots of one record. The first slot of a sector in use holds a
  `LogSectorHeader`. A slot of all 0xFF is unused.

  A recording is compressed with gzip. It holds a `FileHeader`, a `RecordingHeader`, and for each step a `RecordedStep`, the
  input frame and the output frame. It ends with a `RecordedStep` of zeros and the 32 bytes of the digest.
constants:
  LOG_FILE_VERSION: [1, Version of a log file]
  LOG_SECTOR_VERSION: [1, Version of a log sector]
  RECORDING_VERSION: [1, Version of a recording]
  LOG_KEEP_MS: [129600000, Running time for which a record is kept; 36 hours]
  LOG_FULL_MARK_MS: [600000, Time between two `log-full` records]
records:
  FileHeader:
    doc: Opens a log file or a recording.
    fields:
      magic: [u8*8, "`ZBMS-LOG` or `ZBMS-REC` in ASCII"]
      version: [u32, "`LOG_FILE_VERSION` or `RECORDING_VERSION`"]
  LogSectorHeader:
    doc: Opens a sector of the log region.
    fields:
      version: [u8, "`LOG_SECTOR_VERSION`"]
      check: [u32, As in a frame]
      generation: [u32, One more than in the sector before; the first is 1]
  RecordingHeader:
    doc: Follows the `FileHeader` of a recording.
    fields:
      product: [u8*32, The module's name without `.wasm`; ASCII padded with zeros]
  RecordedStep:
    doc: Opens each step of a recording.
    fields:
      inputBytes: [u16, Length of the input frame]
      outputBytes: [u16, Length of the output frame; 0 if the unit gave none]
