"""Templates in, one Document of typed blocks out."""
