"""The numerical cores of ARIMA, ETS and the Kalman sibling model, compiled by Numba.

Each takes a series in every row of a 2-D array, with NaN for missing years and for padding on
the left. Numba itself is imported only to compile them.
"""
