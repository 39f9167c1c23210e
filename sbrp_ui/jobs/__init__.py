"""Long work, done in a process of its own so that pages stay quick and the work can be ended."""
