"""Spawner-recruit models: Ricker's curve and its relatives."""
