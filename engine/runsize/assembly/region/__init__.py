"""From the results of many stocks to the result of their region."""
