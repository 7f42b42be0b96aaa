"""From a file of daily counts to seasons."""
