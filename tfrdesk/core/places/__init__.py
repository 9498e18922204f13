"""Areas: how they are matched, their outlines and their neighbours."""
