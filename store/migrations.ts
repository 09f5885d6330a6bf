import { optionsOfFile, usedOptions } from "../core/data/used-options.ts";
import type { Database } from "./database.ts";
import { extensionOf } from "./file-names.ts";

/** SQL, or code where SQL will not do. The columns of derived.ts are filled after the last of them. */
export type Migration = string | ((database: Database) => void);

/** Format 1 kept the options that were saved with a job's files, and left the job's overrides to be laid over them. */
function keepOptionsAsUsed(database: Database): void {
  const names = [
    "columns",
    "filter",
    "window",
    "period",
    "timeUnit",
    "coordinates",
    "dateOrder",
    "duplicates",
    "outside",
    "lengthUnit",
    "timeFormat",
    "decimalMark",
    "delimiter",
    "encoding",
    "headerLine",
    "sheet",
    "inputOptions",
  ];
  for (
    const { job, analysis } of database.all<{ job: number; analysis: string }>(
      "SELECT number AS job, analysis FROM jobs",
    )
  ) {
    const params = JSON.parse(database.value("SELECT params FROM job_params WHERE job = :job", { job }));
    const files = database.all<{ position: number; options: string }>(
      "SELECT position, options FROM job_files WHERE job = :job ORDER BY position",
      { job },
    ).map(({ position, options }) => ({ position, options: JSON.parse(options) }));
    const data = files.find(({ position }) => position === 0), inputs = files.filter((file) => file !== data);
    // Without a main file, a window or a period is the analysis's own parameter.
    const overrides = Object.entries(params).filter(([name]) => data ? names.includes(name) : name === "inputOptions");
    const role = ["batch", "compare-groups"].includes(analysis) ? "dataset" : "series";
    const used = usedOptions({ data, inputs }, Object.fromEntries(overrides), inputs.map(() => role));
    for (const { position } of files) {
      const values = { job, position, options: JSON.stringify(optionsOfFile(used, position)) };
      database.run("UPDATE job_files SET options = :options WHERE job = :job AND position = :position", values);
    }
  }
}

/** A dataset that was renamed may still have its first name in a job. */
function recallExtensions(database: Database): void {
  const datasets = database.all<{ number: number; owner: string | null; name: string; earlier: string | null }>(
    `SELECT number, owner, name, (SELECT name FROM job_files WHERE dataset = number ORDER BY job) AS earlier
     FROM datasets`,
  );
  for (const { number, owner, name, earlier } of datasets) {
    const extension = owner === null ? ".csv" : extensionOf(name) || extensionOf(earlier ?? "");
    database.run("UPDATE datasets SET extension = :extension WHERE number = :number", { number, extension });
  }
}

/**
 * Each entry takes a store from one version to the next, and `PRAGMA user_version` counts those applied. Add to the
 * end, never change one that has been released, and run tests/server/make-fixture.js for each new one.
 *
 * Times are ISO text in UTC. Whatever can be large has a table of its own or comes last in its row, so that lists never
 * read it. `search` holds a row's words as `searchText` folds them, because SQLite folds the case of ASCII only.
 */
export const MIGRATIONS: readonly Migration[] = [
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
  (database) => {
    database.execute(`
    -- Why a session or a link no longer works. It is kept for a while, so that whoever comes with it can be told.
    ALTER TABLE credentials ADD ended TEXT;

    -- The options move behind the new columns. extension is that of the file that was uploaded, such as '.csv'.
    ALTER TABLE datasets RENAME options TO old_options;
    ALTER TABLE datasets ADD project TEXT NOT NULL DEFAULT '';
    ALTER TABLE datasets ADD extension TEXT NOT NULL DEFAULT '';
    ALTER TABLE datasets ADD selection TEXT;
    ALTER TABLE datasets ADD stored_bytes INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE datasets ADD options TEXT NOT NULL DEFAULT '{}';
    UPDATE datasets SET options = old_options WHERE file IS NOT NULL;
    ALTER TABLE datasets DROP old_options;
    UPDATE datasets SET description = '', summary = '{}' WHERE file IS NULL;
    DELETE FROM datasets WHERE file IS NULL AND number NOT IN (SELECT dataset FROM job_files);
    CREATE INDEX datasets_by_owner ON datasets (owner, stored_bytes);
    DROP INDEX blobs_by_owner;

    ALTER TABLE jobs ADD stored_bytes INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE jobs ADD run_seconds REAL NOT NULL DEFAULT 0;
    ALTER TABLE jobs ADD name TEXT NOT NULL DEFAULT '';
    ALTER TABLE jobs ADD project TEXT NOT NULL DEFAULT '';
    ALTER TABLE jobs ADD tags TEXT NOT NULL DEFAULT '[]';
    ALTER TABLE jobs ADD notes TEXT NOT NULL DEFAULT '';
    CREATE INDEX jobs_storage ON jobs (owner, stored_bytes);
    CREATE INDEX jobs_by_size ON jobs (stored_bytes, number, owner, private);
    CREATE INDEX jobs_by_project ON jobs (project, number, owner, private);

    -- options are now those under which the job reads the file, and selection is their filter in words. A file is
    -- released once its private dataset is deleted and the job is shared: it then no longer keeps the job private.
    -- It is outdated once the options saved with its dataset are no longer those from which the job's came.
    ALTER TABLE job_files RENAME options TO old_options;
    ALTER TABLE job_files ADD selection TEXT;
    ALTER TABLE job_files ADD released INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE job_files ADD outdated INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE job_files ADD options TEXT NOT NULL DEFAULT '{}';
    UPDATE job_files SET options = old_options,
      outdated = old_options != (SELECT options FROM datasets WHERE number = dataset);
    ALTER TABLE job_files DROP old_options;

    -- JSON, as result-index.ts has it.
    CREATE TABLE result_indexes (blob INTEGER PRIMARY KEY REFERENCES blobs ON DELETE CASCADE, parts TEXT NOT NULL) STRICT;

    CREATE TABLE share_links (
      sha256 TEXT PRIMARY KEY,
      id TEXT NOT NULL UNIQUE,
      job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
      maker TEXT NOT NULL REFERENCES users ON UPDATE CASCADE,
      created_at TEXT NOT NULL,
      expires_at TEXT
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX share_links_by_job ON share_links (job);
    `);
    keepOptionsAsUsed(database);
    recallExtensions(database);
  },
];
