"""The `sbrp` command. Each module in `commands` is one subcommand."""

from sbrp_core.cli.program import main

__all__ = ["main"]
