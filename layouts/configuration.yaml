title: Configuration
doc: |
  The bytes that the host makes from a vehicle file and that a board stores. A configuration is a `ConfigurationHeader`
  followed by sections, which are laid out like the messages of a frame. Its check is that of a frame.

  A wrong version or check, a missing section or a value out of range is a system fault. Unknown sections are skipped.
constants:
  CONFIGURATION_VERSION: [1, Version of the configuration]
  CONFIGURATION_CAPACITY_BYTES: [2048, Largest configuration]
  MAX_BRAKE_STEPS: [8, Speed steps of one brake]
records:
  ConfigurationHeader:
    doc: Opens a configuration.
    fields:
      version: [u8, "`CONFIGURATION_VERSION`"]
      system: [u8, The `System` that it is made for]
      lengthBytes: [u16, Of the whole configuration]
      check: [u32, As in a frame]
  BrakeStep:
    doc: Guaranteed deceleration on the level from one speed upwards.
    fields:
      fromMmS: [i32, Zero in the first step and rising after it, 0, 120000]
      decelerationUmS2: [i32, In µm/s², 0, 10000000]
  Brake:
    doc: One brake. It is taken to give nothing during its build-up time and all of its force after it.
    fields:
      buildUpMs: [u16, Equivalent build-up time, 0, 60000]
      stepCount: [u16, Steps in use, 0, 8]
      steps: [BrakeStep*8, By speed]
  BrakeModel:
    doc: The two brakes of a train.
    fields:
      emergency: [Brake, Emergency brake]
      service: [Brake, Service brake]
  WheelSettings:
    doc: One pulse sensor and its wheel.
    fields:
      pulseNm: [i32, Distance from pulse to pulse in nanometres; follows the wheel's wear, 100000, 200000000]
  VehicleSettings:
    doc: Section `vehicle`, which every system needs.
    fields:
      cycleUs: [i32, Cycle period. A frame more than 1.5 periods after the last is late, 10000, 100000]
      lengthMm: [i32, Length of the train as first proposed to the driver, 1000, 4000000]
      maxSpeedMmS: [i32, Top speed, 1000, 112000]
      antennaToFrontMm: [i32*2, From the antenna of cab A and of cab B to the front of that cab, 0, 100000]
      rotatingMassUphillPermille: [u16, Rotating mass assumed uphill, 0, 1000]
      rotatingMassDownhillPermille: [u16, Rotating mass assumed downhill, 0, 1000]
      tractionUmS2: [i32, Highest acceleration by traction on the level, 0, 5000000]
      tractionCutOffMs: [i32, From a brake command until traction is off, 0, 10000]
      wheels: [WheelSettings*2, In the order of the input frame]
      brakeModelCount: [u8, Models in use, 1, 6]
      hasRack: [u8, 1 if `rackBrakes` is in use, 0, 1]
      fitted: [u8, "`Fitted`: the optional inputs that are wired"]
      brakeModels: [BrakeModel*6, For adhesion]
      rackBrakes: [BrakeModel, On the rack]
enums:
  Fitted:
    doc: Bits of `VehicleSettings.fitted`. The unit ignores an input whose bit is clear.
    bits:
      TrainLine: [0, The contact `cab-leads`]
      Braking: [1, The contact `braking`]
      Traction: [2, The contact `traction`]
  Section:
    doc: Section types.
    values:
      Vehicle: [1, "`VehicleSettings`"]
      Zbms: [2, Settings of ZBMS]
      Etcs: [3, Settings of ETCS]
      Italy: [4, Settings of SCMT and SSC]
      Radio: [5, Settings of the cab radio]
      FailedProtection: [6, Settings for running on with failed protection]
