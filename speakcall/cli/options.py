"""Options that several commands share. `load_settings` adds the environment and config file."""

import click

from speakcall.engines.registry import engine_choices


def _turn_on_debugging(ctx: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted:
        from speakcall.cli.debugging import debug_lines

        ctx.with_resource(debug_lines())


texts_argument = click.argument("texts", metavar="TEXT...", nargs=-1, required=True)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
state_option = click.option(
    "--state", metavar="XX", help="State whose rules apply, such as HE, or THW."
)
fleet_option = click.option(
    "--fleet", metavar="FILE", help="Fleet list: CSV, TSV, XLSX, XLS or ODS."
)
place_option = click.option("--place", metavar="NAME", help="Place meant where a name has none.")
voice_option = click.option("--voice", metavar="NAME", help="Voice to speak with.")
engine_option = click.option(
    "--engine", type=click.Choice(engine_choices(), case_sensitive=False), help="Speech recogniser."
)
debug_option = click.option(
    "--debug",
    is_flag=True,
    expose_value=False,
    callback=_turn_on_debugging,
    help="Show the hypotheses and their scores on standard error.",
)
