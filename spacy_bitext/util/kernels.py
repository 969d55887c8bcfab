"""The decorators of Numba kernels, with the options that make them quick to compile and to call.

A kernel that is `plain` makes no array and returns none. Numba then counts no references in it, which can
take longer than the work itself where a tuple of arrays is handed on in a loop.
"""

from numba import njit

kernel = njit(cache=True, nogil=True, no_cfunc_wrapper=True)
plain_kernel = njit(cache=True, nogil=True, no_cfunc_wrapper=True, _nrt=False)

# Only other kernels can call these, which are cached as a part of them.
inner = njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)
plain_inner = njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)
