-- The three scripts take turns within a database, as when two replicas of an
-- application migrate at once.  The command's locks have the same first number,
-- and a second that is never negative.
PERFORM pg_catalog.pg_advisory_xact_lock(440, -1);
