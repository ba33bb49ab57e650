"""The default HRTF as libmysofa reads it: `DIRECTIONS` on our axes, and `RESPONSES` by direction and ear."""

import ctypes

import numpy as np

RATE = 44100


class Array(ctypes.Structure):
    _fields_ = [("values", ctypes.POINTER(ctypes.c_float)), ("elements", ctypes.c_uint), ("attributes", ctypes.c_void_p)]


class Sofa(ctypes.Structure):
    _fields_ = [("sizes", ctypes.c_uint * 6), *[(name, Array) for name in "listener receivers sources emitters up view responses".split()]]


def direction_of(azimuth, elevation):
    turn, rise = np.radians(azimuth), np.radians(elevation)
    return np.stack([-np.sin(turn) * np.cos(rise), np.sin(rise) + 0 * turn, -np.cos(turn) * np.cos(rise)], -1)


def load():
    library = ctypes.CDLL("libmysofa.so.1")
    library.mysofa_load.restype = ctypes.POINTER(Sofa)
    sofa = library.mysofa_load(b"/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa", ctypes.byref(ctypes.c_int())).contents
    sources, responses = (np.array(array.values[:array.elements]) for array in [sofa.sources, sofa.responses])
    directions = direction_of(*sources.reshape(-1, 3).T[:2])
    responses = responses.reshape(len(directions), 2, -1)
    return directions, responses / np.linalg.norm(responses[np.argmin(directions[:, 2])])


DIRECTIONS, RESPONSES = load()
