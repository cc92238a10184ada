;; The WASI entry: reads input frames from standard input and writes each output frame to standard output, until the
;; input ends. The build adds it to a product's optimised module as build/PRODUCT.wasi.wasm, and supplies
;; $firmware.inputFrame, $firmware.outputFrame, $firmware.step and the globals that are not defined here.

(import "wasi_snapshot_preview1" "fd_read" (func $wasi.read (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_write" (func $wasi.write (param i32 i32 i32 i32) (result i32)))

;; Moves all of these bytes, which a pipe may give or take in parts. Returns 0 at the end of the stream or on an error.
;; The twelve bytes at $wasi.scratch hold the address and length for the call, and the count that it gives back.
(func $wasi.move (param $isWrite i32) (param $address i32) (param $left i32) (result i32)
  (local $countAt i32) (local $moved i32)
  (local.set $countAt (i32.add (global.get $wasi.scratch) (i32.const 8)))
  (loop $more
    (if (i32.eqz (local.get $left)) (then (return (i32.const 1))))
    (i32.store (global.get $wasi.scratch) (local.get $address))
    (i32.store offset=4 (global.get $wasi.scratch) (local.get $left))
    (if (if (result i32) (local.get $isWrite)
          (then (call $wasi.write (i32.const 1) (global.get $wasi.scratch) (i32.const 1) (local.get $countAt)))
          (else (call $wasi.read (i32.const 0) (global.get $wasi.scratch) (i32.const 1) (local.get $countAt))))
      (then (return (i32.const 0))))
    (local.set $moved (i32.load (local.get $countAt)))
    (local.set $address (i32.add (local.get $address) (local.get $moved)))
    (local.set $left (i32.sub (local.get $left) (local.get $moved)))
    (br_if $more (local.get $moved)))
  (i32.const 0))

;; What follows the fixed part, in whole words. With an impossible length nothing does, and the firmware finds the frame
;; corrupt.
(func $wasi.restBytes (param $frame i32) (result i32)
  (local $length i32)
  (local.set $length
    (i32.and (i32.add (i32.load16_u (i32.add (local.get $frame) (global.get $wasi.lengthOffset))) (i32.const 3))
             (i32.const -4)))
  (select
    (i32.sub (local.get $length) (global.get $wasi.fixedBytes))
    (i32.const 0)
    (i32.and (i32.gt_u (local.get $length) (global.get $wasi.fixedBytes))
             (i32.le_u (local.get $length) (global.get $wasi.capacityBytes)))))

(func $wasi.start (export "_start")
  (local $input i32)
  (local.set $input (call $firmware.inputFrame))
  (loop $cycle
    (if (i32.eqz (call $wasi.move (i32.const 0) (local.get $input) (global.get $wasi.fixedBytes))) (then (return)))
    (if (i32.eqz (call $wasi.move (i32.const 0) (i32.add (local.get $input) (global.get $wasi.fixedBytes))
                                  (call $wasi.restBytes (local.get $input))))
      (then (return)))
    (br_if $cycle (call $wasi.move (i32.const 1) (call $firmware.outputFrame) (call $firmware.step)))))
