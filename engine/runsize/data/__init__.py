"""Read and check data files, and hold one stock's record."""
