"""The Columbia Basin Research life-cycle model, fitted to a file's stocks together."""
