"""Each command's arguments and help. These files load quickly, and leave long work to `actions`."""
