"""The questions of main.c, asked from Python. The argument is the path of the shared library."""
import ctypes
import sys

UNDECIDED, DOMAIN = -1, -2
arm = ctypes.CDLL(sys.argv[1])
arm.arm2r_count.argtypes = [ctypes.c_double] * 4
arm.arm2r_count_exact.argtypes = [ctypes.c_void_p, ctypes.c_size_t] + [ctypes.c_double] * 4
work = ctypes.create_string_buffer(1 << 16)


def poses(l1, l2, px, py):
    n = arm.arm2r_count(l1, l2, px, py)
    return arm.arm2r_count_exact(work, len(work), l1, l2, px, py) if n == UNDECIDED else n


print("within reach:", poses(1, 0.75, 1, 0.5))
print("at full stretch:", poses(1, 0.75, 0, 1.75))
print("one float farther:", poses(1, 0.75, 0, 1.7500000000000002))
print("with no forearm:", "outside the domain" if poses(1, 0, 1, 0) == DOMAIN else "?")
