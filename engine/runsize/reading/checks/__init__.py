"""Checks on a stock that has been read. They add notes, and change no count."""
