"""Kernels that are vectorised by hand, and compiled by LLVM without numba's compiler.

numba's vectoriser gives up on FFT butterflies and on indexed reads, and its compiler takes seconds where LLVM alone
takes a fraction of one. So the kernels of a plain test are Python that is traced: it runs once, on stand-ins for its
arguments, and each operation on those adds an instruction to the kernel.

Functions that it calls, tuples, and loops over constants are Python's own, and leave nothing behind. What depends on
the arguments is written with `loop` for `range`, `when` for `if`, and a `Variable` for what a loop or a branch changes.
"""
