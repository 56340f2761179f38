"""Reading an entry into the ranges of keys that both editions use, and printing those.

The editions differ in how they find the versions at a range's ends: the extension has a multirange,
and the portable edition only keys, which cannot be printed.  Both then print with PRINTED,
and so print alike unless an entry's events spell one version in two ways, as 1.0 and 1.0.0.
"""

# From the key "low", the versions "first" and "bound", either NULL for an open end, and whether the
# range "includes" its bound.  A bound that is next after the builds of a version is shown as that
# version: 1.0 for 1.0.post0.dev0.  A test holds the result equal to that of pep440_to_vers.
PRINTED = """
SELECT 'vers:pypi/' || replace(CASE
    WHEN first IS NULL AND bound IS NULL THEN '*'
    WHEN first IS NOT NULL AND low = pep440_sort_key(last) THEN first
    WHEN includes OR right(bound, 5) = '.dev0' AND low <= pep440_sort_key(last)
        THEN concat_ws('|', '>=' || first, '<=' || last)
    ELSE concat_ws('|', '>=' || first, '<' || bound) END, '!', chr(37) || '21')
FROM (SELECT CASE
    WHEN includes THEN bound
    WHEN strpos(bound, '.dev') = 0 OR strpos(bound, '+') > 0 THEN NULL
    WHEN right(bound, 11) = '.post0.dev0' THEN left(bound, -11)
    WHEN right(bound, 5) <> '.dev0' OR strpos(bound, '.post') > 0
        THEN substring(bound, '^(.*[.](?:post|dev))[1-9]')
             || substring(bound, '([1-9][0-9]*)(?:[.]dev0)?$')::numeric - 1
    END OFFSET 0) AS l (last)
"""

# Of the multirange "affected".  The keys are those that pep440_osv_key_ranges would give: 01ff08
# is above every version, and the least key above another is that key and a zero.
OF_MULTIRANGE = f"""
SELECT coalesce(array_agg(low), '{{}}') AS lows, coalesce(array_agg(high), '{{}}') AS highs,
       coalesce(array_agg(vers), '{{}}') AS ranges
FROM (SELECT low, CASE WHEN bound IS NULL THEN decode('01ff08', 'hex')
                       WHEN includes THEN pep440_sort_key(bound) || decode('00', 'hex')
                       ELSE pep440_sort_key(bound) END, ({PRINTED})
      FROM (SELECT pep440_sort_key(coalesce(lower(r)::text, '0.dev0')),
                   lower(r)::text, upper(r)::text, upper_inc(r)
            FROM unnest(affected) AS r OFFSET 0) AS ends (low, first, bound, includes)
      UNION ALL SELECT NULL, NULL, NULL WHERE affected IS NULL) AS s (low, high, vers)
"""

# Of the entry "readable", with a last range of NULLs after a "fault".  Each end is at a version
# that the entry names, or next after the builds of one.  Of several spellings, the ranks choose the
# one that the extension keeps.
OF_KEYS = f"""
WITH given AS (SELECT * FROM pep440_osv_key_ranges(readable)),
names AS (
    SELECT rank, n, name #>> '{{}}' AS name
    FROM unnest('{{$.versions[*], last_affected, introduced, fixed, limit}}'::text[])
             WITH ORDINALITY AS k (kind, rank),
         jsonb_path_query(readable, CAST(CASE rank WHEN 1 THEN kind
             ELSE '$.ranges[*] ? (@.type != "GIT").events[*].' || kind END AS jsonpath))
             WITH ORDINALITY AS q (name, n)),
points (key, high, rank, n, name) AS (
    SELECT low, high, 0, 0, NULL FROM given WHERE low >= pep440_sort_key('0.dev0')
    UNION ALL SELECT pep440_sort_key(name), NULL, rank, n, name FROM names
    WHERE octet_length(name) < 500 OR pep440_is_valid(name)),
placed AS (
    SELECT key, rank, n, name, first_value(key) OVER w AS low, first_value(high) OVER w AS high
    FROM (SELECT *, count(high) OVER (ORDER BY key, rank) AS place FROM points) AS p
    WHERE place > 0 WINDOW w AS (PARTITION BY place ORDER BY key, rank)),
named AS (
    SELECT low, high,
           (array_agg(name ORDER BY rank, n) FILTER (WHERE key = low AND rank > 0))[1] AS first,
           (array_agg(name ORDER BY rank, n) FILTER (WHERE key = high AND rank > 3))[1] AS fix,
           (array_agg(name ORDER BY rank DESC, n) FILTER (
               WHERE key || decode('00', 'hex') = high AND rank IN (1, 2)))[1] AS build,
           (array_agg(split_part(name, '+', 1) ORDER BY CASE WHEN strpos(name, '+') = 0 THEN key
               ELSE pep440_sort_key(split_part(name, '+', 1)) END DESC, rank DESC, key, n)
               FILTER (WHERE key < high AND rank IN (1, 2)))[1] AS release
    FROM placed GROUP BY low, high),
ends AS MATERIALIZED (
    SELECT low, high, build IS NOT NULL AS includes,
           CASE WHEN low > pep440_sort_key('0.dev0') THEN pep440_normalize(first) END AS first,
           CASE WHEN high = decode('01ff08', 'hex') THEN NULL
                WHEN coalesce(fix, build) IS NOT NULL THEN normal
                WHEN normal !~ 'post|dev' THEN normal || '.post0.dev0'
                ELSE rtrim(normal, '0123456789') || substring(normal, '[0-9]+$')::numeric + 1
                     || CASE WHEN normal ~ 'dev' THEN '' ELSE '.dev0' END END AS bound
    FROM named, pep440_normalize(coalesce(fix, build, release)) AS normal)
SELECT coalesce(array_agg(low ORDER BY low), '{{}}') AS lows,
       coalesce(array_agg(high ORDER BY low), '{{}}') AS highs,
       coalesce(array_agg(vers ORDER BY low), '{{}}') AS ranges, bool_or(low IS NULL) AS is_partial
FROM (SELECT low, high, ({PRINTED}) FROM ends
      UNION ALL SELECT NULL, NULL, NULL
      WHERE fault IS NOT NULL OR EXISTS (SELECT FROM given WHERE low IS NULL))
     AS s (low, high, vers)
"""
