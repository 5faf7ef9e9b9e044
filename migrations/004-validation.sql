-- Format 4: the market in the history, the machine of a run, and the checks of its networks.

ALTER TABLE experiments ADD COLUMN market TEXT NOT NULL DEFAULT '';
ALTER TABLE experiments ADD COLUMN machine TEXT;

-- The history works out its derived columns again, now with the market.
UPDATE experiments SET terms = NULL;

CREATE TABLE checks (
  experiment INTEGER NOT NULL,
  task INTEGER NOT NULL,
  content TEXT NOT NULL, -- JSON, as `sdbs check` prints it
  PRIMARY KEY (experiment, task),
  FOREIGN KEY (experiment, task) REFERENCES tasks ON DELETE CASCADE
) STRICT;
