"""The printed plan. Lengths are millimetres from the top left corner, type sizes are points."""
