"""The classroom's walk-through: a frame, five steps, and the figures that they share."""
