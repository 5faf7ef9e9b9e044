-- Format 1. A released migration is never edited: add the next number instead.

CREATE TABLE experiments (
  -- AUTOINCREMENT, so that an id in someone's notes never comes to mean another experiment.
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  -- Names the experiment outside this file, as in a cluster's queue.
  uid TEXT NOT NULL,
  name TEXT NOT NULL,
  status TEXT NOT NULL,
  created_at TEXT NOT NULL,
  deleted_at TEXT,
  app_version TEXT NOT NULL,
  tags TEXT NOT NULL, -- JSON array
  notes TEXT NOT NULL,

  -- Derived, so that the history needs this table alone.
  option_type TEXT NOT NULL,
  assets INTEGER NOT NULL,
  methods TEXT NOT NULL, -- JSON array
  task_count INTEGER NOT NULL,
  finished_count INTEGER NOT NULL,
  seconds REAL NOT NULL,
  search_text TEXT NOT NULL,

  -- Set while a process runs the experiment. `owner` names the lock file that it holds.
  owner TEXT,
  stop_request TEXT,
  progress TEXT, -- JSON

  paper TEXT, -- JSON {tables, budget}, when the run reproduces the paper
  definition TEXT NOT NULL -- JSON, as in an experiment file
) STRICT;

CREATE INDEX experiments_live ON experiments (owner) WHERE owner IS NOT NULL;
CREATE INDEX experiments_paper ON experiments (id) WHERE paper IS NOT NULL;
CREATE INDEX experiments_deleted ON experiments (deleted_at) WHERE deleted_at IS NOT NULL;

CREATE TABLE tasks (
  experiment INTEGER NOT NULL REFERENCES experiments (id) ON DELETE CASCADE,
  task INTEGER NOT NULL,
  status TEXT NOT NULL,
  message TEXT,
  seconds REAL,
  valuation TEXT, -- JSON: values, errors, settings in force, engine and device
  definition TEXT NOT NULL, -- JSON: labels, problem, settings and seed
  PRIMARY KEY (experiment, task)
) STRICT;

-- The work done so far on unfinished tasks. A part has a checkpoint or, once done, an output.
CREATE TABLE parts (
  experiment INTEGER NOT NULL,
  task INTEGER NOT NULL,
  part INTEGER NOT NULL,
  seconds REAL NOT NULL,
  checkpoint TEXT,
  output TEXT,
  PRIMARY KEY (experiment, task, part),
  FOREIGN KEY (experiment, task) REFERENCES tasks ON DELETE CASCADE
) STRICT;

CREATE TABLE networks (
  experiment INTEGER NOT NULL,
  task INTEGER NOT NULL,
  content TEXT NOT NULL, -- JSON, as in a weights file
  PRIMARY KEY (experiment, task),
  FOREIGN KEY (experiment, task) REFERENCES tasks ON DELETE CASCADE
) STRICT;

CREATE TABLE losses (
  experiment INTEGER NOT NULL,
  task INTEGER NOT NULL,
  model INTEGER NOT NULL,
  epoch INTEGER NOT NULL,
  total REAL NOT NULL,
  terms TEXT NOT NULL, -- JSON object
  PRIMARY KEY (experiment, task, model, epoch),
  FOREIGN KEY (experiment, task) REFERENCES tasks ON DELETE CASCADE
) STRICT, WITHOUT ROWID;

CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
) STRICT;
