"""The tables of the progress store. A change is a new entry; a released one is never edited."""

APPLICATION_ID = 0x53504B43
"""The letters SPKC in the file's header tell our store from any other SQLite file."""

_FIRST = (
    """CREATE TABLE trainees (
        id INTEGER PRIMARY KEY,
        name TEXT NOT NULL,
        key TEXT NOT NULL UNIQUE,
        created TEXT NOT NULL)""",
    """CREATE TABLE lessons (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        title TEXT NOT NULL,
        state TEXT NOT NULL,
        exam INTEGER NOT NULL,
        level INTEGER NOT NULL,
        pass_mark INTEGER NOT NULL,
        total INTEGER NOT NULL,
        allow_text INTEGER NOT NULL,
        open INTEGER NOT NULL,
        created TEXT NOT NULL,
        plan TEXT NOT NULL)""",
    # The plan holds every task with its solution, so a run outlives its drill file and fleet.
    """CREATE TABLE runs (
        id TEXT PRIMARY KEY,
        trainee INTEGER NOT NULL REFERENCES trainees ON DELETE CASCADE,
        lesson INTEGER REFERENCES lessons ON DELETE SET NULL,
        title TEXT NOT NULL,
        state TEXT NOT NULL,
        exam INTEGER NOT NULL,
        level INTEGER NOT NULL,
        pass_mark INTEGER NOT NULL,
        total INTEGER NOT NULL,
        sound INTEGER NOT NULL,
        allow_text INTEGER NOT NULL,
        keep_audio INTEGER NOT NULL,
        started TEXT NOT NULL,
        finished TEXT,
        plan TEXT NOT NULL)""",
    "CREATE INDEX runs_by_trainee ON runs (trainee)",
    "CREATE INDEX runs_by_lesson ON runs (lesson)",
    """CREATE TABLE answers (
        run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
        turn INTEGER NOT NULL,
        at TEXT NOT NULL,
        number INTEGER NOT NULL,
        first_try INTEGER NOT NULL,
        drill TEXT NOT NULL,
        item TEXT NOT NULL,
        question TEXT NOT NULL,
        said TEXT NOT NULL,
        solution TEXT NOT NULL,
        verdict TEXT NOT NULL CHECK (verdict IN ('pass', 'fail', 'unsure', 'repeated')),
        overruled TEXT CHECK (overruled IN ('pass', 'fail')),
        note TEXT NOT NULL DEFAULT '',
        by_voice INTEGER NOT NULL,
        hinted INTEGER NOT NULL,
        detail TEXT NOT NULL,
        PRIMARY KEY (run, turn))""",
    """CREATE TABLE findings (
        run TEXT NOT NULL,
        turn INTEGER NOT NULL,
        position INTEGER NOT NULL,
        severity TEXT NOT NULL,
        code TEXT NOT NULL,
        message TEXT NOT NULL,
        source TEXT,
        PRIMARY KEY (run, turn, position),
        FOREIGN KEY (run, turn) REFERENCES answers ON DELETE CASCADE)""",
    """CREATE TABLE recordings (
        run TEXT NOT NULL,
        turn INTEGER NOT NULL,
        wav BLOB NOT NULL,
        PRIMARY KEY (run, turn),
        FOREIGN KEY (run, turn) REFERENCES answers ON DELETE CASCADE)""",
    # A task counts once, by its first answer that was judged. Doubt is never counted.
    """CREATE VIEW counted AS
        SELECT run, turn, at, coalesce(overruled, verdict) = 'pass' AS is_right
        FROM answers AS a
        WHERE turn = (
            SELECT min(turn) FROM answers
            WHERE run = a.run AND number = a.number AND first_try
                AND coalesce(overruled, verdict) IN ('pass', 'fail'))""",
    "CREATE INDEX answers_by_number ON answers (run, number)",
)

MIGRATIONS: tuple[tuple[str, ...], ...] = (_FIRST,)
"""Entry n takes a store from version n to version n + 1."""
