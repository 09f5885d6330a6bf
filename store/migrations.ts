/**
 * Each entry takes a store from one version to the next, and `PRAGMA user_version` counts those applied. Add to the
 * end, never change one that has been released, and run tests/server/make-fixture.js for each new one.
 *
 * Times are ISO text in UTC. Whatever can be large has a table of its own or comes last in its row, so that lists never
 * read it. `search` holds a row's words in lower case, because SQLite folds the case of ASCII only.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE users (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    admin INTEGER NOT NULL,
    disabled INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL
  ) STRICT, WITHOUT ROWID;

  -- kind is token, session or link.
  CREATE TABLE credentials (
    sha256 TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    user TEXT NOT NULL REFERENCES users ON UPDATE CASCADE,
    expires_at TEXT
  ) STRICT, WITHOUT ROWID;

  -- Uploads and results. An id is never reused, so a reader cannot stray from a deleted blob into a new one.
  CREATE TABLE blobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT REFERENCES users ON UPDATE CASCADE,
    size INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX blobs_by_owner ON blobs (owner, size);

  CREATE TABLE blob_chunks (
    blob INTEGER NOT NULL REFERENCES blobs ON DELETE CASCADE,
    start INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (blob, start)
  ) STRICT;

  -- An example has no owner. A deleted dataset loses its file but keeps its row, which its jobs need for their privacy.
  CREATE TABLE datasets (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    owner TEXT REFERENCES users ON UPDATE CASCADE,
    private INTEGER NOT NULL,
    file INTEGER UNIQUE REFERENCES blobs ON DELETE SET NULL,
    sha256 TEXT NOT NULL,
    created_at TEXT NOT NULL,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    search TEXT NOT NULL,
    summary TEXT NOT NULL, -- JSON { rows, kinds, warnings, problem? }
    options TEXT NOT NULL -- JSON
  ) STRICT;
  CREATE INDEX private_datasets ON datasets (owner) WHERE private;

  CREATE TABLE jobs (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    owner TEXT NOT NULL REFERENCES users ON UPDATE CASCADE,
    private INTEGER NOT NULL,
    analysis TEXT NOT NULL,
    state TEXT NOT NULL,
    result INTEGER UNIQUE REFERENCES blobs,
    memory_bytes INTEGER NOT NULL,
    fruitless_starts INTEGER NOT NULL DEFAULT 0, -- since it last stored a batch, clean stops apart
    created_at TEXT NOT NULL,
    started_at TEXT,
    finished_at TEXT,
    headline TEXT,
    error TEXT, -- JSON { code, message, field? }
    search TEXT NOT NULL,
    CHECK ((state = 'done') = (result IS NOT NULL))
  ) STRICT;
  -- Each is in the order of the list and tells who may see a job, so that a list reads only the rows that it shows.
  CREATE INDEX jobs_by_state ON jobs (state, number, owner, private);
  CREATE INDEX jobs_by_owner ON jobs (owner, number, private);

  CREATE TABLE job_params (job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE, params TEXT NOT NULL) STRICT;

  -- Position 0 is the main file, and inputs count from 1. The name and options are as they were at submission.
  CREATE TABLE job_files (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    dataset INTEGER NOT NULL REFERENCES datasets,
    name TEXT NOT NULL,
    options TEXT NOT NULL,
    PRIMARY KEY (job, position)
  ) STRICT;
  CREATE INDEX job_files_by_dataset ON job_files (dataset, job);

  -- Kept only until the job ends. A stage's key holds the version of the program, so no other version reads them.
  CREATE TABLE batches (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    stage TEXT NOT NULL,
    start INTEGER NOT NULL,
    count INTEGER NOT NULL,
    outputs BLOB NOT NULL,
    PRIMARY KEY (job, stage, start)
  ) STRICT;
  `,
];
