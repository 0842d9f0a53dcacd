"""Price-guided search: `method` runs the `strategies`, which drive `search` and `sweeps`."""
