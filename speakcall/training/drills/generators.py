"""Tasks that come from a state's tables and a fleet's OPTAs rather than from a written text."""

from collections.abc import Callable

from speakcall.training.drills import name_tasks, table_tasks
from speakcall.training.drills.plan import Makers
from speakcall.training.drills.stage import Stage

GENERATORS: dict[str, Callable[[Stage], Makers]] = {
    "read-opta": name_tasks.read_opta,
    "say-callsign": name_tasks.say_callsign,
    "write-callsign": name_tasks.write_callsign,
    "pick-opta": name_tasks.pick_opta,
    "kennzahl-of-type": table_tasks.kennzahl_of_type,
    "kennzahl-of-any-type": table_tasks.kennzahl_of_any_type,
    "type-of-kennzahl": table_tasks.type_of_kennzahl,
    "kennwort-of-organisation": table_tasks.kennwort_of_organisation,
    "organisation-of-kennwort": table_tasks.organisation_of_kennwort,
}
