CREATE TEMP TABLE spellings AS
SELECT unnest(ARRAY['1.0', '1.0.0', '1.0a1', '1.0c1', '1.0rc1', '1.0.dev1', '1.0-1',
					'1.0.post1', '1.0p1', '1.10', '1.9', 'trunk', '']) AS text;

-- Each scheme's order, with "=" between ties.  It leaves out what it refuses.
SELECT scheme, string_agg(tied, ' < ' ORDER BY key) AS "order"
FROM (SELECT scheme, key,
			 string_agg(quote_literal(text), ' = ' ORDER BY text COLLATE "C") AS tied
	  FROM spellings,
		   unnest(ARRAY['strict', 'loose', 'setuptools', 'pep386',
						'hastings', 'labianca', 'callahan']) AS scheme,
		   pep440_legacy_key(text, scheme) AS key
	  WHERE key IS NOT NULL GROUP BY scheme, key) AS ties
GROUP BY scheme ORDER BY scheme \g (format=unaligned)

SELECT pep440_legacy_key('1.0', 'rpm');

-- The keys can be indexed.
CREATE INDEX by_key ON spellings (pep440_sort_key(text));
CREATE INDEX ON spellings (pep440_legacy_key(text, 'setuptools'));
INSERT INTO spellings VALUES (repeat('-', 1023) || 'z');
DELETE FROM spellings WHERE length(text) = 1024;
SET enable_seqscan = off;
EXPLAIN (COSTS OFF) SELECT text FROM spellings ORDER BY pep440_sort_key(text);
SELECT text, dense_rank() OVER (ORDER BY pep440_sort_key(text))
FROM spellings ORDER BY 2, text COLLATE "C";
