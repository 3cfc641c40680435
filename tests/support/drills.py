"""Trainers for the tests, and a trainee who knows every answer."""

from functools import cache

from speakcall.fleet.directory import Directory
from speakcall.training.drills.plan import Pick, Plan
from speakcall.training.drills.trainer import Trainer
from speakcall.training.drills.views import Options, Part
from speakcall.training.progress.store import Store
from speakcall.voice.voices import open_voice
from tests.support.fleets import parse_fleet, rulebook
from tests.support.hearing import whisper_engine

STATES = ("BW", "BY", "HE", "NI", "ST")

CASUALTIES = """
title = "Lagemeldung"
kind = "scenario"
[[task]]
instruction = "Melden Sie 30 Verletzte."
say = "30 Verletzte, kommen"
facts = ["30 Verletzte"]
[[task]]
instruction = "Melden Sie 4 Vermisste."
say = "4 Vermisste, kommen"
facts = ["4 Vermisste"]
reply = "Verstanden, Ende"
"""
UNKNOWN_WORDINGS = ("30 Schnurpsel, kommen", "4 Schnurpsel, kommen")
"""An answer to each task of `CASUALTIES` that no vocabulary will ever decide."""

voice = cache(open_voice)


@cache
def directory(state="HE", *rows):
    """`rows` are the lines of a fleet list with the columns OPTA and Funkrufname."""
    data = "\n".join(["OPTA;Funkrufname", *rows]).encode()
    fleet = parse_fleet(data, "liste.csv", rulebook(), state=state) if rows else None
    return Directory(rulebook(), fleet, state=state)


def trainer(state="HE", *rows):
    return Trainer(directory(state, *rows), Store(), voice=voice, engine=whisper_engine)


def start(drill, state="HE", *, trainee="Anna", count=None, topic=None, seed=1, **options):
    part = Part(drill=drill, count=count, topic=topic)
    return trainer(state).start(trainee, [part], Options(seed=seed, **options))


def write_drill(home, text, name="eigene"):
    path = home / "drills" / f"{name}.toml"
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def plan_of(run):
    store = Store()
    return store.decode(store.run(run.id)[1], Plan)


def step_of(run, task):
    return plan_of(run).tasks[task.number - 1][1]


def right_answer(step):
    """As a trainee types it: in figures, unless the task is about pronunciation."""
    if isinstance(step.check, Pick):
        return step.check.key
    if getattr(step.check, "words", False):
        return step.solution_spoken
    return getattr(step.check, "accepted", [step.solution])[0]


def wrong_answer(step):
    if isinstance(step.check, Pick):
        return next(choice.key for choice in step.choices if choice.key != step.check.key)
    return "Pelikan Musterdorf neunundneunzig bitte danke"


def answer(run, right=True, **options):
    """Answer the open task."""
    task = run.task()
    text = (right_answer if right else wrong_answer)(step_of(run, task))
    return run.answer(task.turn, text, **options)


def play(run, *rights):
    """Answer as `rights` say, and all that is left after them rightly."""
    feedbacks = [answer(run, right) for right in rights]
    while run.task():
        feedbacks.append(answer(run))
        assert feedbacks[-1].outcome in ("pass", "withheld"), feedbacks[-1]
    return feedbacks
