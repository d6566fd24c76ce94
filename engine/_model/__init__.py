"""The plant, the plan, calendars and objectives: frozen, typed, no I/O. Times are whole seconds from the start."""
