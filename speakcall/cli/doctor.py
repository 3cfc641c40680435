"""`speakcall doctor`."""

from functools import partial

import click

from speakcall.cli import options
from speakcall.cli.streams import print_json, print_text
from speakcall.settings import load_settings


@click.command()
@click.option("--no-sound", is_flag=True, help="Leave loudspeaker and microphone alone.")
@click.option("--speaker", metavar="NAME", help="Output device: its number or a part of its name.")
@click.option("--microphone", metavar="NAME", help="Input device, named in the same way.")
@options.voice_option
@options.engine_option
@options.state_option
@options.fleet_option
@options.json_option
@click.pass_context
def command(
    ctx: click.Context,
    /,
    no_sound: bool,
    speaker: str | None,
    microphone: str | None,
    as_json: bool,
    **flags: str | None,
) -> None:
    """Check voice, loudspeaker, microphone, model and fleet, and name the cure for each fault.

    You are asked to speak for a few seconds. Nothing is downloaded.
    """
    from speakcall.doctor.checkup import checkup

    checks = checkup(
        load_settings(**flags),
        sound=not no_sound,
        speaker=speaker,
        microphone=microphone,
        ask=partial(print_text, err=True),
    )
    failed = False
    for check in checks:
        failed |= check.status == "failed"
        if as_json:
            print_json(check.as_dict())
        else:
            print_text(str(check))
    ctx.exit(1 if failed else 0)
