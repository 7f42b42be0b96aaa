"""One stock's record: its counts by year and age, their source, and the notes on them."""
