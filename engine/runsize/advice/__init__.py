"""Goals and harvest, as pure functions of a forecast's saved distribution."""
