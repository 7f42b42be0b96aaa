"""What figures are drawn with. Nothing here knows about salmon.

A figure lays out a `Sheet` of `Panel`s and puts marks on them; `png` and `svg` then paint the
same marks. Matplotlib shapes the letters and rasterises, but its `Axes` are not used: each costs
tens of milliseconds, and a Full Report has hundreds of panels. Lengths are in points, measured
from the top left corner.
"""
