"""Engines that turn a problem into tours, and the one door through which their plans leave."""
