"""Running work in other processes, on this computer or on a cluster."""
