"""What the longer commands do, one file for each. A command imports its action when it runs."""
