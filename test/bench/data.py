"""The rows: the real ones if they are present, else seeded ones with PyPI's mix."""

import random
from typing import Any

from packaging.version import Version
from support import reference, shared

Releases = list[tuple[str, str]]

IS_REAL: bool = (shared.SHARED / "data/releases.tsv").exists()


def history(rng: random.Random) -> list[str]:
    """One project: 87% final, 6.5% pre-, 5.5% dev and 1% post-releases."""
    numbers = [rng.choice([0, 0, 0, 1, 1, 2, 3, 2019]), rng.randrange(3), 0]
    versions = []
    for _ in range(min(int(rng.expovariate(1 / 50)) + 1, 600)):
        [place] = rng.choices([0, 1, 2], [2, 22, 76])
        numbers[place:] = [numbers[place] + 1] + [0] * (2 - place)
        shown = numbers[:2] if numbers[2] == 0 and rng.random() < 0.3 else numbers
        [suffix] = rng.choices(
            ["", rng.choice(["a", "b", "rc"]), ".dev", ".post"], [87, 6.5, 5.5, 1]
        )
        serial = rng.choice([0, 1, 2, 20240000 + rng.randrange(1231)][: 3 + (suffix == ".dev")])
        versions.append(".".join(map(str, shown)) + (suffix and f"{suffix}{serial}"))
    return versions


def releases() -> Releases:
    if IS_REAL:
        return [(p, v) for p, v in shared.table("releases") if reference.version(v)]
    rng = random.Random(440)
    return [(f"project{n}", version) for n in range(700) for version in history(rng)]


def scaled(base: Releases, rows: int) -> Releases:
    """Whole copies under new project names, shuffled."""
    names = {project for project, _ in base}
    result: Releases = []
    for copy in range(max(1, round(rows / len(base)))):
        renamed = {name: f"{name}-{copy}" for name in names}
        result += [(renamed[project], version) for project, version in base]
    random.Random(440).shuffle(result)
    return result


def graph() -> tuple[Releases, list[tuple[str, str]]]:
    """Releases, and requirements as (project, specifier)."""
    if IS_REAL:
        return (
            [(project, version) for project, version in shared.table("graph_releases")],
            [(row[2], row[3]) for row in shared.table("graph_requirements")],
        )
    rng = random.Random(440)
    rows = releases()[:13_000]
    forms = ["", ">={0}", ">={0}", "=={0}", "~={0}", ">={0},<{1}"]
    return rows, [
        (project, rng.choice(forms).format(version, Version(version).major + 1))
        for project, version in rng.choices(rows, k=44_000)
    ]


def osv_records() -> list[dict[str, Any]]:
    if IS_REAL:
        return list(shared.records("osv_2026"))
    rng = random.Random(440)
    return [
        {
            "id": str(n),
            "affected": [
                {
                    "package": {"ecosystem": "PyPI", "name": project},
                    "ranges": [
                        {"type": "ECOSYSTEM", "events": [{"introduced": "0"}, {"fixed": version}]}
                    ],
                }
            ],
        }
        for n, (project, version) in enumerate(rng.sample(releases(), 2600))
    ]


def markers() -> list[str]:
    if IS_REAL:
        lines = [line for record in shared.records("metadata") for line in record["requires"]]
        return [line.partition(";")[2].strip() for line in lines if ";" in line]
    forms = ['extra == "e{}"', 'python_version < "3.{}"', 'os_name == "nt" and extra == "e{}"']
    return [form.format(n % 14) for n in range(7000) for form in forms]


def filenames() -> list[str]:
    if IS_REAL:
        return list(shared.text("data/filenames.txt").split())
    endings = [".tar.gz", "-py2.py3-none-any.whl", "-cp312-cp312-manylinux2014_x86_64.whl"]
    return [f"{name}-{version}{end}" for name, version in releases()[:5000] for end in endings]
