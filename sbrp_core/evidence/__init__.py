"""What robustness costs and what it buys: figures that a planner can put before a board."""
