"""A host in Python. Its 12-bit camera is simulated: a backlit pin of 0.805 mm.

Usage: python3 host.py build/release/lib/libsigmaray.so
"""

import ctypes
import json
import math
import sys
from ctypes import POINTER, byref, c_char_p, c_double, c_int32, c_size_t, c_ssize_t, c_void_p
from typing import Any, Sequence

import numpy as np

PLAN = """
unit = "mm"
scale = {pixel_size_um = 10, u_pixel_size_um = 0.002}
optics = {light = "diffuse", gamma = 1, thickness = 0}

[[element]]
name = "pin"
kind = "circle"
center = [80, 80]
radius = 40

[[characteristic]]
name = "pin diameter"
kind = "diameter"
of = ["pin"]
nominal = 0.8
tolerance = [-0.01, 0.01]
"""
CONFORMING = 1


class Settings(ctypes.Structure):
    _fields_ = [("struct_size", c_size_t), ("plan_text", c_char_p), ("plan_file", c_char_p),
                ("calibration_file", c_char_p), ("kb_file", c_char_p), ("create_kb", c_int32),
                ("threads", c_int32)]


class Image(ctypes.Structure):
    _fields_ = [("struct_size", c_size_t), ("pixels", c_void_p), ("name", c_char_p),
                ("stride_bytes", c_ssize_t), ("width", c_int32), ("height", c_int32),
                ("bytes_per_pixel", c_int32), ("bits", c_int32), ("has_stage", c_int32),
                ("has_temperature", c_int32), ("stage_x", c_double), ("stage_y", c_double),
                ("temperature_c", c_double)]


class Summary(ctypes.Structure):
    _fields_ = [("struct_size", c_size_t), ("json", c_char_p), ("warnings", POINTER(c_char_p)),
                ("warning_count", c_size_t), ("characteristic_count", c_size_t),
                ("complete", c_int32), ("decision", c_int32)]


def describe(arrays: Sequence[np.ndarray], bits: int) -> ctypes.Array:
    """Copies no pixels: the arrays must outlive the call that gets the descriptions."""
    images = (Image * len(arrays))()
    for i, array in enumerate(arrays):
        if array.ndim != 2 or array.dtype not in (np.uint8, np.uint16):
            raise ValueError("an image is a two-dimensional array of uint8 or uint16")
        if array.strides[1] != array.itemsize:
            raise ValueError("a row's pixels must be adjacent; use np.ascontiguousarray")
        images[i] = Image(ctypes.sizeof(Image), array.ctypes.data, None, array.strides[0],
                          array.shape[1], array.shape[0], array.itemsize, bits)
    return images


class Inspector:
    def __init__(self, library: str, plan: str, bits: int) -> None:
        self._library = ctypes.CDLL(library)
        self._bits = bits
        self._handle = c_void_p()
        settings = Settings(ctypes.sizeof(Settings), plan_text=plan.encode())
        self._call("sigmaray_inspector_new", byref(settings), byref(self._handle))

    def __enter__(self) -> "Inspector":
        return self

    def __exit__(self, *_: object) -> None:
        self._library.sigmaray_inspector_free(self._handle)
        self._handle = c_void_p()

    def _call(self, function: str, *arguments: object) -> None:
        error = ctypes.create_string_buffer(2048)
        if getattr(self._library, function)(*arguments, error) != 0:
            raise RuntimeError(error.value.decode(errors="replace"))

    def set_noise_frames(self, frames: Sequence[np.ndarray]) -> None:
        self._call("sigmaray_set_noise_frames", self._handle, describe(frames, self._bits),
                   c_size_t(len(frames)))

    def measure(self, *views: np.ndarray) -> tuple[bool, dict[str, Any]]:
        """Whether the part surely conforms, and the whole result."""
        result = c_void_p()
        self._call("sigmaray_measure", self._handle, describe(views, self._bits),
                   c_size_t(len(views)), byref(result))
        try:
            summary = Summary(ctypes.sizeof(Summary))
            self._call("sigmaray_result_summary", result, byref(summary))
            return summary.decision == CONFORMING, json.loads(summary.json)
        finally:
            self._library.sigmaray_result_free(result)


def grab(random: np.random.Generator) -> np.ndarray:
    y, x = np.indices((160, 160))
    outside_px = np.hypot(x - 80.3, y - 79.6) - 40.25
    grey = 1840 + 1360 * np.vectorize(math.erf)(outside_px / 1.7)
    return np.rint(random.normal(grey, 20)).astype(np.uint16)


def main(library: str) -> None:
    random = np.random.default_rng(1)
    with Inspector(library, PLAN, bits=12) as inspector:
        inspector.set_noise_frames([grab(random) for _ in range(10)])
        conforms, result = inspector.measure(grab(random))
    for each in result["characteristics"]:
        if each["status"] == "ok":
            print(f"{each['name']}: {each['value']:.6f} {each['unit']}, U = {each['U']:.6f}")
        else:
            print(f"{each['name']}: {each['status']}")
    for warning in result["warnings"]:
        print(f"warning: {warning}")
    print("accepted" if conforms else "held back")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
