"""Which task each turn of a run poses. It follows from the plan and the answers alone.

The program's verdicts decide, not the instructor's, so overruling never moves a running drill.
"""

from collections.abc import Iterable
from typing import NamedTuple

from speakcall.training.drills.plan import Item, Plan, Speech, Step
from speakcall.training.progress.records import Attempt

_TASKS_BEFORE_RETRY = 3


class Turn(NamedTuple):
    number: int
    item: Item
    step: Step
    heard: tuple[Speech, ...]
    retry: bool = False


def course(plan: Plan, answers: Iterable[Attempt], *, exam: bool) -> list[Turn]:
    """A turn for each answer, and then the open one unless the run is through."""
    waiting = [Turn(n, item, step, step.heard) for n, (item, step) in enumerate(plan.tasks, 1)]
    taken = []
    for answer in answers:
        if not waiting:
            break
        turn = waiting.pop(0)
        taken.append(turn)
        step, verdict = turn.step, answer.verdict
        if verdict == "unsure" and not answer.is_referred:
            waiting.insert(0, turn)
        elif verdict == "repeated":
            waiting.insert(0, turn._replace(heard=(step.repeat,) if step.repeat else turn.heard))
        elif verdict == "fail" and not (exam or turn.retry):
            if not _is_conversation(turn.item):
                waiting.insert(_next_gap(waiting), turn._replace(heard=step.heard, retry=True))
            elif step.answer == "transmission":
                heard = (step.query,) if step.query else step.heard
                waiting.insert(0, turn._replace(heard=heard, retry=True))
    return taken + waiting[:1]


def _is_conversation(item: Item) -> bool:
    """Whether its steps build on each other, so that a faulty transmission is put right at once."""
    return item.is_scenario or len(item.steps) > 1


def _next_gap(waiting: list[Turn]) -> int:
    """Some tasks later, but before the next conversation rather than within it."""
    ahead = waiting[:_TASKS_BEFORE_RETRY]
    return next((i for i, turn in enumerate(ahead) if _is_conversation(turn.item)), len(ahead))
