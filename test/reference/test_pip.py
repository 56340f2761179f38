"""The recipes of docs/metadata.md and docs/recipes.md beside pip itself, on indexes in a folder."""

import json
import platform
import random
from collections import Counter

import pytest
from packaging.requirements import Requirement
from packaging.tags import platform_tags
from packaging.version import Version
from psycopg import errors, sql
from support import recipes, simple_index
from support.reference import assert_agree
from support.simple_index import File

HERE = next(name for name in platform_tags() if not name.startswith("linux_"))

# Each Python with its platform.  pip takes no older manylinux or musllinux unless it is told to.
MACHINES = {
    "3.8.0": ["win_amd64"],
    "3.11.99": [f"manylinux_2_{minor}_x86_64" for minor in range(28, 16, -1)]
    + ["manylinux2014_x86_64"],
    "3.12.99": [f"musllinux_1_{minor}_x86_64" for minor in (2, 1, 0)],
    "3.13.0rc1": ["macosx_12_0_arm64"],
    platform.python_version(): [HERE],
}


def options_for(python):
    if python == platform.python_version():
        return []
    platforms = [f"--platform={name}" for name in MACHINES[python]]
    return ["--python-version", Version(python).base_version, *platforms]


VERSIONS = "0.9 1.0a1 1.0 1.0.0 1.0+cpu 1.0+cu1 1.0.post1 1.1.dev1 1.1 1.10 2.0rc1 2.0 1!0.1"
TAGS = [
    *["py3-none-any"] * 3,
    *["py2.py3-none-any", "py2-none-any", "py38-none-any", "PY3-none-ANY", "cp311-none-any"],
    *["cp38-cp38-win_amd64", "cp38-abi3-win_amd64", "py3-none-win_amd64"],
    "cp311-cp311-manylinux_2_17_x86_64.manylinux2014_x86_64",
    *["cp311-cp311-manylinux1_x86_64", "cp37-abi3-manylinux2010_x86_64"],
    *["cp310-abi3-manylinux_2_24_x86_64", "cp311-cp311-manylinux_2_34_x86_64"],
    *["cp312-cp312-musllinux_1_1_x86_64", "cp39-abi3-musllinux_1_2_x86_64"],
    *["cp313-cp313-macosx_11_0_arm64", "cp39-abi3-macosx_10_9_universal2"],
]
BUILDS = [*[""] * 6, "0-", "2-", "02-", "10-", "10a-", "10B-"]
ARCHIVES = "tar.gz tar.gz zip tar.bz2 tar.xz tgz tar tbz txz tlz tar.lz tar.lzma tar.zst egg exe"
REQUIRES_PYTHON = [
    *[None] * 6,
    *["", ">=3.7", ">=3.8", ">3.8", ">=3.8.1", ">=3.11.4", ">3.11", "<=3.11"],
    *["==3.11", "==3.11.*", "~=3.11.1", "!=3.8.*, <3.13", ">=3.13", "<3", "===3.8.0", "===3.8"],
    *[">=3.14.*", "3.6", ">=3.14 <4", "=>3.14", "any"],  # not valid
]
EXTRAS = ["", "", "[a]", "[b-c]", "[a,d]", "[D,B_c]"]


def some_files(rng, project):
    files = {}
    for version in rng.sample(VERSIONS.split(), rng.randint(2, 7)):
        yanked, requires_python = rng.random() < 0.3, rng.choice(REQUIRES_PYTHON)
        for _ in range(rng.randint(1, 7)):
            name = rng.choice([*[project.replace("-", "_")] * 8, project.title(), f"{project}x"])
            if rng.random() < 0.3:
                written = rng.choice([version, version.replace(".post", "-")])
                filename = f"{name}-{written}.{rng.choice(ARCHIVES.split())}"
            else:
                written = rng.choice([version, version, version.replace(".post", "_")])
                filename = f"{name}-{written}-{rng.choice(BUILDS)}{rng.choice(TAGS)}.whl"
            files[filename] = File(
                filename,
                version,
                yanked != (rng.random() < 0.1),
                requires_python if rng.random() < 0.85 else rng.choice(REQUIRES_PYTHON),
            )
    return sorted(files.values())


def some_requirement(rng, project, files):
    def clause():
        version = Version(rng.choice(files).version)
        operator = rng.choice(["==", "==", "==", "===", "!=", ">=", ">=", "<=", "<", ">", "~="])
        if operator == "==" and rng.random() < 0.25:
            return f"=={version.major}.*"
        return operator + (str(version) if operator in ("===", "!=") else version.public)

    name = rng.choice([project, project, project.upper().replace("-", "._"), f"{project}[x]"])
    return name + ",".join(clause() for _ in range(rng.choice([0, 1, 1, 1, 2])))


@pytest.fixture(scope="module", autouse=True)
def tables(module_db):
    recipes.install(module_db)


def publish(db, folder, project, files):
    simple_index.publish(folder, project, files)
    db.execute("CALL load_page(%s)", [simple_index.json_page(project, files)])


def choices(db, folder, situations):
    """For each requirement and Python, the recipe's file and pip's."""
    query = """SELECT (SELECT filename FROM pip_candidates(%s, %s, pep440_tags(%s, %s))
                       WHERE preference = 1)"""
    ours = [db.value(query, line, each, each, MACHINES[each][0]) for line, each in situations]
    commands = [["--no-deps", *options_for(python), line] for line, python in situations]
    reports = simple_index.reports(folder, commands)
    return ours, [report and "".join(simple_index.filenames(report)) for report in reports]


def test_generated_situations(db, tmp_path):
    rng = random.Random(60)
    situations, published = [], {}
    for n in range(400):
        project = f"lib-n{n}"
        files = some_files(rng, project)
        publish(db, tmp_path, project, files)
        published |= {file.filename: file for file in files}
        situations.append((some_requirement(rng, project, files), rng.choice(list(MACHINES))))
    ours, theirs = choices(db, tmp_path, situations)

    # The first difference of the page: pip agrees once the yanked files are gone.
    differing = [n for n, file in enumerate(ours) if file and not theirs[n]]
    (tmp_path / "live").mkdir()
    for n in differing:
        assert Version(published[ours[n]].version).is_prerelease
        assert not Requirement(situations[n][0]).specifier.prereleases
        rows = db.column("SELECT filename FROM files WHERE project = %s", f"lib-n{n}")
        live = [published[name] for name in sorted(rows) if not published[name].yanked]
        simple_index.publish(tmp_path / "live", f"lib-n{n}", live)
    again = choices(db, tmp_path / "live", [situations[n] for n in differing])[1]
    for n, file in zip(differing, again, strict=True):
        theirs[n] = file
    assert_agree(situations, ours, theirs)

    taken = [published[name] for name in ours if name]
    seen = Counter(
        nothing=ours.count(None),
        yanked=sum(file.yanked for file in taken),
        prerelease=sum(Version(file.version).is_prerelease for file in taken),
        archive=sum(not file.filename.endswith(".whl") for file in taken),
        invalid=sum(file.requires_python in REQUIRES_PYTHON[-5:] for file in taken),
    )
    assert min(seen.values()) >= 10, seen


def wheel(version, **options):
    return File(f"web-{version}-py3-none-any.whl", version, **options)


def archive(name):
    return File(f"web-{name}", "1")


def test_rules_that_chance_seldom_tries(db, tmp_path):
    """Each project's first file is the one to take."""
    cases = {
        "b": ["b-1-01b-py3-none-any.whl", "b-1-1a-py3-none-any.whl"],
        "c": ["c-1-py30.py38-none-any.whl", "c-1-py37-none-any.whl"],
        "d": [
            "d-1-py3-none-any.whl",
            "other-2-py3-none-any.whl",
            "d-2-py2.7.egg",
            "d-2+macosx10.zip",
        ],
        "e-2": ["e_2-1-py3-none-any.whl", "e-2-3-py3-none-any.whl", "e__2-3-py3-none-any.whl"],
    }
    for project, names in cases.items():
        publish(db, tmp_path, project, [File(name, "1") for name in names])
    ours, theirs = choices(db, tmp_path, [(project, "3.8.0") for project in cases])
    assert ours == theirs == [names[0] for names in cases.values()]


@pytest.mark.parametrize(
    ("files", "line", "recipe", "pip"),
    [
        ([wheel("1", yanked=True), wheel("2a1")], "web", 1, None),
        ([archive("1.zip"), archive("1.tar.gz")], "web", 0, 1),
        ([archive("1-py3.8.tar.gz")], "web", None, 0),
        ([wheel("1"), wheel("2", requires_python=">=3.9\xa0")], "web", 1, 0),
        ([wheel("1"), wheel("2", metadata=("Requires-Dist: !",))], "web", 1, 0),
    ],
    ids=["yanked final", "tie", "named for a Python", "no-break space", "bad metadata"],
)
def test_the_differences_that_the_page_lists(db, tmp_path, files, line, recipe, pip):
    publish(db, tmp_path, "web", files)
    expected = [[None if n is None else files[n].filename] for n in (recipe, pip)]
    assert list(choices(db, tmp_path, [(line, "3.8.0")])) == expected


def test_a_marker_and_a_url(db, tmp_path):
    publish(db, tmp_path, "web", [wheel("1")])
    marked = [("web; os_name == 'none'", "3.8.0")]
    assert choices(db, tmp_path, marked) == ([wheel("1").filename], [""])
    assert not db.rows(
        "SELECT * FROM pip_candidates('web @ file:///a', '3.8.0', pep440_tags('3.8', 'win32'))"
    )


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT * FROM pip_candidates('web', '3.11', pep440_tags('3.11', 'win32'))",
        "SELECT * FROM pip_candidates('web', NULL, pep440_tags('3.11', 'win32'))",
        "SELECT * FROM pip_candidates('web', '3.11.4', pep440_tags('3.13', 'win32'))",
        "SELECT * FROM pip_candidates('web', '3.11.4', NULL)",
        "SELECT * FROM pip_candidates('web', '3.11.4', '{}')",
        "SELECT * FROM pip_candidates('web', '3.11.4', '{py2.py3-none-any}')",
        "EXECUTE without_wheel('3.11', 'win32')",
        "INSERT INTO files VALUES ('Web', 'web-2.zip')",
        "INSERT INTO files VALUES ('web', 'web-2%2E0.zip')",
        "INSERT INTO files VALUES ('web', 'web-2.zip#sha256=ab')",
    ],
)
def test_what_would_give_a_wrong_choice_is_refused(db, statement):
    db.execute("INSERT INTO files VALUES ('web', 'web-1%2Bcpu.zip')")
    with pytest.raises((errors.CheckViolation, errors.NotNullViolation)):
        db.execute(statement)


def test_only_the_projects_rows_are_read(db):
    db.execute("""
        INSERT INTO files
        SELECT 'p' || p, format('p%s-%s-py3-none-any.whl', p, v)
        FROM generate_series(1, 1000) AS p, generate_series(1, 20) AS v;
        ANALYZE files""")
    call = "pip_candidates(line, '3.8.0', pep440_tags('3.8', 'win32'))"
    query = f"SELECT version FROM unnest('{{P7<9, p8}}'::text[]) line, {call} WHERE preference = 1"
    read = (
        "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'files'"
    )
    before = db.value(read)
    assert db.column(query) == ["8", "20"]
    assert db.value(read) - before == 40


def test_the_shorter_recipes(db, tmp_path):
    """Where what they leave out plays no part."""
    rng = random.Random(62)
    lines = {}
    for project in [f"p{n:02}" for n in range(50)]:
        # Distinct versions, of which only pre-releases are yanked, and each has a wheel.
        files = [
            File(
                f"{project}-{version}-py3-none-any.whl",
                version,
                Version(version).is_prerelease and rng.random() < 0.3,
                rng.choice(["", ">=3.7.1", "<=3.7", ">=3.8"]),
            )
            for version in rng.sample(VERSIONS.replace(" 1.0.0", "").split(), 5)
        ]
        publish(db, tmp_path, project, files)
        lines[project] = some_requirement(rng, project, [f for f in files if not f.yanked])
    recipes.add_releases(db, [("app", "1", list(lines.values()), None)])

    def versions(commands):
        reports = simple_index.reports(tmp_path, [["--no-deps", *each] for each in commands])
        return [report and report["install"][0]["metadata"]["version"] for report in reports]

    newest = dict(db.rows(recipes.step("WHERE requires_python @>", without=" AND project = 'web'")))
    theirs = versions(["--python-version", "3.7.17", project] for project in lines)
    assert_agree(lines, map(newest.get, lines), theirs)

    theirs = versions(["--ignore-requires-python", line] for line in lines.values())
    for query in [
        recipes.step("LATERAL (SELECT pep440_best", without="WHERE requires = 'web'"),
        "SELECT requires, best FROM resolved",
    ]:
        best = {row[-2]: row[-1] for row in db.rows(query)}
        assert_agree(lines.values(), map(best.get, lines), theirs)


def some_release(rng, names):
    """Requirements on other projects, and the extras that it declares."""
    markers = ["", 'extra == "a"', 'extra == "B.c"', 'extra == "d"', 'extra != "a"', 'extra == ""']
    markers += ['extra != "a" and extra != "d"', 'extra == "a" and extra == "d"']
    markers += ['extra == "a" or python_version < "3"', 'extra == "d" and python_version < "3"']
    lines = [
        f"{name}{rng.choice(EXTRAS)}; {rng.choice(markers)}".removesuffix("; ")
        for name in rng.choices(names, k=rng.randint(1, 4))
    ]
    return lines, rng.sample(["a", "b_C", "d"], rng.randint(0, 3))


def test_dependencies(db, tmp_path):
    """With one release of each project, so that pip has nothing to resolve."""
    rng = random.Random(61)
    releases = []
    roots = {f"g{graph}p0": rng.choice(EXTRAS) for graph in range(40)}
    for root in roots:
        names = [f"{root[:-1]}{n}" for n in range(9)]
        for name in names:
            lines, extras = some_release(rng, names)
            releases.append((name, "1", lines, extras))
            metadata = [f"Requires-Dist: {line}" for line in lines]
            metadata += [f"Provides-Extra: {extra}" for extra in extras]
            file = File(f"{name}-1-py3-none-any.whl", "1", metadata=tuple(metadata))
            simple_index.publish(tmp_path, name, [file])
    recipes.add_releases(db, releases)

    commands = [[root + extras] for root, extras in roots.items()]
    ours, theirs = [], []
    for [line], report in zip(commands, simple_index.reports(tmp_path, commands), strict=True):
        asked = Requirement(line)
        arguments = asked.name, json.dumps(report["environment"]), list(asked.extras)
        query = sql.SQL("EXECUTE dependencies({}, '1', {}, {})").format(*arguments)
        ours.append(set(db.column(query)))
        theirs.append({item["metadata"]["name"] for item in report["install"]})
    assert_agree(commands, ours, theirs)
    assert len(set(map(len, theirs))) > 4
