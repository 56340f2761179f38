"""Asking which versions a multirange covers."""

from support import generate, reference


def covered(db, expression, inputs, probes):
    """For each input t, whether the multirange covers each of its probes."""
    return db.column(
        f"""SELECT CASE WHEN m IS NOT NULL
                        THEN ARRAY(SELECT m @> v FROM unnest(p::pep440[]) AS v) END
            FROM (SELECT {expression} AS m, p FROM unnest(%s::text[], %s::text[]) AS u (t, p)
                  OFFSET 0) AS each""",
        inputs,
        ["{" + ",".join(map(str, each)) + "}" for each in probes],
    )


def assert_read_back(db, expression, inputs):
    same = f"({expression})::text::pep440multirange IS NOT DISTINCT FROM {expression}"
    reference.assert_agree(inputs, db.each(same, inputs), [True] * len(inputs))


def around(rng, versions):
    """Valid versions at and beside some, and a few others."""
    releases = dict.fromkeys(t for v in versions for t in (str(v), str(v).partition("+")[0]))
    near = generate.combine(releases, ["", "+a", "+z", ".1", ".post0", "a1", ".dev0"])
    near += ["0.dev0", "0.0.0a1", generate.small_version(rng), generate.small_version(rng)]
    return [version for version in map(reference.version, near) if version]
