CREATE TABLE "odd ""name""; --" ("the project" text, "%s'" varchar);
INSERT INTO "odd ""name""; --" VALUES
	('plain', '1.9'), ('plain', '1.10'), ('plain', NULL),
	('collides', '1.0'), ('collides', '1.0.0'),
	('patched', '1.0'), ('patched', '1.0p1'),	-- setuptools has p1 last
	('epoch', '1!1.0'), ('epoch', '2.0'),		-- and 2.0 last
	('branches', 'trunk'), ('branches', repeat('x', 2000));
SELECT * FROM pep440_audit('"odd ""name""; --"', 'the project', '%s''') \gx

CREATE TEMP TABLE nothing (project integer, version text);
SELECT versions, projects FROM pep440_audit('nothing', 'project', 'version');

\set VERBOSITY terse
SELECT pep440_audit('nothing', 'project', 'to_json');

-- It reads only what its caller may.
CREATE ROLE regress_pep440_auditor;
SET ROLE regress_pep440_auditor;
SELECT pep440_audit('"odd ""name""; --"', 'the project', '%s''');
RESET ROLE;
DROP ROLE regress_pep440_auditor;
DROP TABLE "odd ""name""; --";
