"""Ruin and recreate, after Christiaens and Vanden Berghe, compiled with Numba."""
