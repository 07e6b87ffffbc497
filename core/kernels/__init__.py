"""Compiled kernels that classify matrices. They are generated as LLVM code for one n, one field and this CPU."""
