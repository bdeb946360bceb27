"""The tables of the store. Any change needs a new version, and a sample of it in the tests."""

APPLICATION_ID = int.from_bytes(b"ORSP")
# Version 2 adds `results`, and the log's urgent and cancelled cases. Its days are saved files of
# version 3; older ones are migrated as they are read, and rewritten when they are next changed.
VERSION = 2

# The last result of each study of a day. `inputs` is a digest of what it was asked.
RESULTS = """CREATE TABLE results (
    date TEXT NOT NULL REFERENCES days ON DELETE CASCADE, name TEXT NOT NULL, topic TEXT NOT NULL,
    inputs TEXT NOT NULL, content BLOB NOT NULL, PRIMARY KEY (date, name, topic))"""
LOG_EVENTS = tuple(
    f"ALTER TABLE log ADD COLUMN {column}"
    for column in ("urgent REAL", "within_min REAL", "cancelled REAL", "teaches NOT NULL DEFAULT 1")
)
MIGRATIONS = {1: (RESULTS, *LOG_EVENTS)}  # from each version to the next

# Large values come last in a row, so that listing never reads them.
TABLES = (
    "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    """CREATE TABLE days (
        date TEXT PRIMARY KEY, revision INTEGER NOT NULL, saved_at TEXT NOT NULL,
        saved_by TEXT NOT NULL, title TEXT NOT NULL, cases INTEGER NOT NULL,
        planned INTEGER NOT NULL, log TEXT NOT NULL, project BLOB NOT NULL)""",
    """CREATE TABLE versions (
        date TEXT NOT NULL REFERENCES days ON DELETE CASCADE, number INTEGER NOT NULL,
        published_at TEXT NOT NULL, published_by TEXT NOT NULL, underway INTEGER NOT NULL,
        log TEXT NOT NULL, news TEXT NOT NULL, project BLOB NOT NULL,
        PRIMARY KEY (date, number))""",
    "CREATE TABLE outcomes (date TEXT PRIMARY KEY, measures TEXT NOT NULL)",
    # A row of the log belongs to the editions from `added` until before `removed`.
    "CREATE TABLE editions (number INTEGER PRIMARY KEY, token TEXT NOT NULL UNIQUE)",
    """CREATE TABLE log (
        id INTEGER PRIMARY KEY, added INTEGER NOT NULL, removed INTEGER,
        date TEXT NOT NULL, specialty TEXT NOT NULL, procedure TEXT NOT NULL,
        surgeon TEXT NOT NULL, room TEXT NOT NULL, anesthesiologist TEXT NOT NULL,
        actual_min REAL NOT NULL, booked_min REAL, actual_start REAL, booked_start REAL,
        case_id TEXT NOT NULL)""",
    "CREATE INDEX log_by_date ON log (date)",
    # Logs that came with a day's own files.
    "CREATE TABLE own_logs (token TEXT PRIMARY KEY, project BLOB NOT NULL)",
    RESULTS,
    *LOG_EVENTS,
)
