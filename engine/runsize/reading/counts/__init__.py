"""From one stock's rows to its counts by return year and age."""
