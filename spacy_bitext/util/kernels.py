"""The decorators of Numba kernels, with the options that make them quick to compile and to call.

A kernel that is `plain` makes no array and returns none. Numba then counts no references in it, which can
take longer than the work itself where a tuple of arrays is handed on in a loop.
"""

from collections.abc import Callable
from typing import Any

from numba import njit


def _compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    # No `fastmath`: with it, a kernel rounds otherwise when it is new than when it comes from the cache.
    options |= {"no_cfunc_wrapper": True, "error_model": "numpy"}
    return njit(**options)


kernel = _compiled(cache=True, nogil=True)
plain_kernel = _compiled(cache=True, nogil=True, _nrt=False)

# Only other kernels may call these, which are cached as a part of them.
inner = _compiled(no_cpython_wrapper=True)
plain_inner = _compiled(no_cpython_wrapper=True, _nrt=False)
