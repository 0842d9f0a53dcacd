"""From the master to rosters: best responses, dives and sweeps, on the whole and then on parts."""
