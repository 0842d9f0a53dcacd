"""From files to checked tables: `sources` is the way in."""
