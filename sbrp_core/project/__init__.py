"""A planner's whole work: inputs, scenarios and variants, and the file that stores them."""
