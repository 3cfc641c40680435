"""The instructor's pages, and what is printed."""

import segno
from fastapi import APIRouter, Depends, Request, Response

from speakcall.callsign.rulebook import DEFAULT_STATE
from speakcall.fleet.kennzahlen.exporting import table_in_force
from speakcall.fleet.kennzahlen.summary import CHANGES, summarise
from speakcall.training.drills import paper
from speakcall.training.drills.catalogue import listing
from speakcall.training.drills.views import Part
from speakcall.training.progress import reports
from speakcall.web.api.teaching import class_progress
from speakcall.web.context import Parts, Server, instructor
from speakcall.web.messages import decoded
from speakcall.web.rendering import page

router = APIRouter(include_in_schema=False, dependencies=[Depends(instructor)])


def _class(server: Parts, lesson: int | None, trainee: str) -> dict[str, object]:
    progress = class_progress(server.site.store, lesson or None, trainee or None)
    return {"progress": progress, "lesson": lesson or None, "trainee": trainee or None}


@router.get("/ausbilder")
def the_class(request: Request, server: Server, lesson: int = 0, trainee: str = "") -> Response:
    lessons = server.site.store.lessons()
    return page(request, "class.html", lessons=lessons, **_class(server, lesson, trainee))


@router.get("/ausbilder/stand")
def live_part(request: Request, server: Server, lesson: int = 0, trainee: str = "") -> Response:
    return page(request, "class_live.html", **_class(server, lesson, trainee))


@router.get("/ausbilder/lektionen")
def lessons(request: Request, server: Server) -> Response:
    drills = listing(server.site.setup.directory)
    return page(request, "lessons.html", listing=drills, lessons=server.site.store.lessons())


@router.get("/ausbilder/fahrzeuge")
def fleet(request: Request, server: Server) -> Response:
    return page(request, "fleet.html", report=server.site.setup.report)


@router.get("/ausbilder/kennzahlen")
def own_table(request: Request, server: Server, land: str = "") -> Response:
    directory = server.site.setup.directory
    rulebook = directory.rulebook
    code = rulebook.state_code(land or directory.state or DEFAULT_STATE)
    table = rulebook.imported.get(code)
    return page(
        request,
        "kennzahlen.html",
        code=code,
        rules=rulebook[code],
        is_empty=len(table_in_force(rulebook[code])) == 1,
        summary=summarise(table, rulebook) if table else None,
        CHANGES=CHANGES,
    )


@router.get("/ausbilder/zugang")
def invitation(request: Request, server: Server) -> Response:
    code, addresses = server.classroom.code if server.classroom else "", server.addresses
    urls = [addresses.url(host) for host in addresses.reachable]
    # After the #, the code stays out of every log.
    image = segno.make(f"{urls[0]}/beitreten#{code}").svg_data_uri(scale=8, light="#fff")
    values = {"code": code, "urls": urls, "image": image, "fingerprint": addresses.fingerprint}
    secret = server.classroom.secret if server.classroom else ""
    return page(request, "invitation.html", secret=secret, **values)


@router.get("/druck/arbeitsblatt")
def worksheet(
    request: Request, server: Server, lesson: int = 0, parts: str = "[]", seed: int | None = None
) -> Response:
    if lesson:
        sheet = paper.lesson_worksheet(server.site.store, lesson)
    else:
        sheet = paper.worksheet(server.site.setup.directory, decoded(parts, list[Part]), seed)
    return page(request, "print/worksheet.html", sheet=sheet)


@router.get("/druck/karten")
def cards(request: Request, server: Server, parts: str, seed: int | None = None) -> Response:
    deck = paper.cards(server.site.setup.directory, decoded(parts, list[Part]), seed)
    return page(request, "print/cards.html", deck=deck)


@router.get("/druck/ergebnisse")
def result_sheets(request: Request, server: Server, lesson: int) -> Response:
    store, trainer = server.site.store, server.site.setup.trainer
    results = sorted(reports.results(store, lesson=lesson), key=lambda r: r.trainee.lower())
    summaries = [trainer.resume(result.run, None).summary() for result in results]
    return page(request, "print/results.html", lesson=store.lesson(lesson)[0], summaries=summaries)
