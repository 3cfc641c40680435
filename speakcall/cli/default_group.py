"""A command with subcommands, of which the usual one need not be named."""

from collections.abc import Callable
from typing import Any

import click


class DefaultGroup(click.Group):
    """`default` names the subcommand for arguments that begin with none."""

    def __init__(self, *args: Any, default: Callable[[list[str]], str], **options: Any) -> None:
        super().__init__(*args, **options)
        self._default = default

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_named = args and args[0] in (*self.commands, *ctx.help_option_names)
        return super().parse_args(ctx, args if is_named else [self._default(args), *args])
