"""A transmission with a mistake planted in it, for the trainee to find."""

from random import Random

from speakcall.training.drills.choices import lettered, some
from speakcall.training.drills.plan import Pick, Speech, Step
from speakcall.training.grading.codes import LABELS
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected

NO_MISTAKE = "Der Funkspruch ist richtig"
_FAULTLESS_SHARE = 0.15


def spoiled(
    instruction: str, model: str, facts: tuple[tuple[str, ...], ...], grader: Grader, rng: Random
) -> Step:
    """Only mistakes that a listener can tell without knowing what was meant are planted."""
    mistakes = [mistake for mistake in grader.mistakes(model, facts) if mistake.evident]
    planted = rng.choice(mistakes) if mistakes and rng.random() > _FAULTLESS_SHARE else None
    spoken = grader.spoken(model)
    heard = Speech(text=planted.text, spoken=planted.spoken) if planted else None
    # One slip can break two rules, and the second must not be offered as a wrong answer.
    found = grader.grade_text(Expected((model,), facts), planted.text).findings if planted else ()
    others = {mistake.code for mistake in mistakes} - {finding.code for finding in found}
    right = LABELS[planted.code] if planted else NO_MISTAKE
    wrong = some((LABELS[code] for code in others), rng, 2 if planted else 3)
    choices, key = lettered(right, [*wrong, NO_MISTAKE], rng)
    source = planted.finding.source if planted else None
    return Step(
        instruction=instruction,
        answer="choice",
        check=Pick(key=key, code="mistake-missed", source=source),
        solution=right,
        solution_spoken=spoken,
        choices=choices,
        heard=(heard or Speech(text=model, spoken=spoken),),
        hints=("Achten Sie auf den Anfang, auf jede Zahl und auf das letzte Wort.",),
        why=f"{planted.finding.message} Richtig heißt es: „{model}“" if planted else "",
    )
