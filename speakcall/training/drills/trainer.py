"""The drill engine's front door, for the terminal and the web pages alike."""

from collections.abc import Callable, Sequence

import msgspec
from msgspec.structs import replace

from speakcall.fleet.directory import Directory
from speakcall.hearing.engine import Engine
from speakcall.training.drills.catalogue import find_drill
from speakcall.training.drills.drill_reader import Drill
from speakcall.training.drills.planning import Planner, check_range, resolved, title_of
from speakcall.training.drills.run import Equipment, Run
from speakcall.training.drills.views import LEVELS, Options, Part
from speakcall.training.grading.task import load_procedure
from speakcall.training.progress import reports
from speakcall.training.progress.records import Lesson, Terms
from speakcall.training.progress.repetition import Schedule, schedule
from speakcall.training.progress.store import Store, tidy_name
from speakcall.voice.voices import Voice

_PRACTICE = Options()


class Trainer:
    """It holds nothing that changes, so any number of threads and processes can share a store.

    `find` turns a part's name into its drill. The default knows no paths.
    """

    def __init__(
        self,
        directory: Directory,
        store: Store,
        *,
        voice: Callable[[], Voice],
        engine: Callable[[], Engine],
        find: Callable[[str], Drill] = find_drill,
    ) -> None:
        self._directory, self._store, self._find = directory, store, find
        self._equipment = Equipment(store, directory.rulebook, voice, engine)

    def start(self, trainee: str, parts: Sequence[Part], options: Options = _PRACTICE) -> Run:
        adapts = not options.exam and options.seed is None
        history = reports.answers(self._store, trainee=trainee, for_trainee=True) if adapts else []
        terms, plan = self._prepared(parts, options, schedule(history))
        run = self._store.add_run(trainee, terms, plan, options.sound, options.keep_audio)
        return Run(self._equipment, run, trainee)

    def resume(self, run: str, trainee: str | None) -> Run:
        """Another trainee's run is not found. `None` is the instructor, who finds them all."""
        self._store.run(run, trainee)
        return Run(self._equipment, run, trainee)

    def add_lesson(
        self,
        title: str,
        parts: Sequence[Part],
        options: Options = _PRACTICE,
        *,
        allow_text: bool = True,
    ) -> Lesson:
        """The tasks are drawn now, and are the same for everyone who joins."""
        title = tidy_name(title, "Der Titel")
        terms, plan = self._prepared(parts, options, Schedule())
        return self._store.add_lesson(replace(terms, title=title, allow_text=allow_text), plan)

    def join(
        self, trainee: str, lesson: int, *, sound: bool = True, keep_audio: bool = False
    ) -> Run:
        """A run that has begun is resumed, and an exam can be taken only once."""
        run = self._store.join_lesson(trainee, lesson, sound, keep_audio)
        return Run(self._equipment, run, trainee)

    def _prepared(
        self, parts: Sequence[Part], options: Options, weak: Schedule
    ) -> tuple[Terms, str]:
        check_range("Die Stufe", options.level, 0, len(LEVELS) - 1)
        check_range("Die Bestehensgrenze", options.pass_mark, 1, 100)
        drills = resolved(parts, self._find)
        planner = Planner(self._directory, options.seed, schedule=weak)
        plan = replace(planner.plan(drills), procedure=load_procedure())
        terms = Terms(
            title=title_of(drills),
            state=planner.stage.state,
            exam=options.exam,
            level=options.level,
            pass_mark=options.pass_mark or max(drill.file.pass_mark for drill, _ in drills),
            total=len(plan.tasks),
        )
        return terms, msgspec.json.encode(plan).decode()
