"""What a trainee is told about an answer, and about a whole run."""

from speakcall.training.drills.course import Turn
from speakcall.training.drills.plan import Speech
from speakcall.training.drills.views import Feedback, Mark, Outcome
from speakcall.training.progress.records import Answer, Record, Result

_HEADLINES: dict[Outcome, str] = {
    "pass": "Richtig.",
    "fail": "Das stimmt noch nicht.",
    "unsure": "Nicht sicher verstanden, bitte noch einmal. Das zählt nicht als Fehler.",
    "repeated": "Die Gegenstelle wiederholt.",
    "withheld": "Antwort gespeichert.",
}
_TOLD_IN_EXAMS = ("words-needed",)


class Detail(Record, frozen=True, kw_only=True, omit_defaults=True):
    """What the engine stores with an answer."""

    marks: tuple[Mark, ...] = ()


def question_of(turn: Turn) -> str:
    """The task on one line, for a result sheet."""
    step = turn.step
    display = f"[{step.display}]" if step.display else ""
    heard = (str(speech.written_line) for speech in turn.heard)
    return " ".join(filter(None, [*heard, step.instruction, display, step.shown]))


def reply_to(turn: Turn, following: Turn | None) -> tuple[Speech, ...]:
    """The other station closes only once the task is over."""
    is_open = following and following.number == turn.number
    return () if is_open else turn.step.reply


def feedback_on(
    answer: Answer, detail: Detail, turn: Turn, following: Turn | None, *, secret: bool
) -> Feedback:
    """While an exam is `secret`, nothing is told from which the solution would follow."""
    is_judged = answer.final in ("pass", "fail")
    outcome: Outcome = "withheld" if secret and is_judged else answer.final
    headline = _HEADLINES[outcome]
    if outcome == "pass" and answer.findings and not answer.overruled:
        headline = "Richtig, mit einem Hinweis."
    elif outcome == "fail" and not answer.said:
        headline = "Ausgelassen."
    step, is_told = turn.step, is_judged and not secret
    return Feedback(
        turn=answer.turn,
        outcome=outcome,
        headline=headline,
        said=answer.said,
        marks=() if secret else detail.marks,
        findings=tuple(f for f in answer.findings if not secret or f.code in _TOLD_IN_EXAMS),
        solution=step.solution if is_told else "",
        solution_spoken=step.solution_spoken if is_told else "",
        explanation=step.why if is_told else "",
        revealed=tuple(speech.written_line for speech in turn.heard) if is_told else (),
        reply=tuple(speech.written_line for speech in reply_to(turn, following)),
        by_voice=answer.by_voice,
        has_recording=answer.has_recording,
        overruled=bool(answer.overruled) and not secret,
        note="" if secret else answer.note,
    )


def marked_parts(feedback: Feedback) -> list[tuple[str, bool]]:
    """What was said, cut into right and wrong parts. A wrong one is empty where one is missing."""
    said, done = feedback.said, 0
    parts = []
    for start, end in sorted({(m.start, m.end) for m in feedback.marks if m.severity == "error"}):
        if start >= done:
            parts += [(said[done:start], False), (said[start:end], True)]
            done = end
    return [*parts, (said[done:], False)]


def verdict_on(result: Result) -> str:
    if result.passed is not None:
        verdict = "Bestanden" if result.passed else "Nicht bestanden"
        return (
            f"{verdict}: {result.right} von {result.total} Aufgaben richtig ({result.percent} %, "
            f"verlangt sind {result.pass_mark} %)."
        )
    if not result.answered:
        return "Es wurde noch keine Aufgabe beantwortet."
    text = f"{result.right} von {result.answered} auf Anhieb richtig ({result.percent} %)."
    left = result.total - result.answered
    return f"{text} Nicht bearbeitet: {left}." if left else text
