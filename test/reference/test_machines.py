"""A machine's tags and environment beside packaging's own, here and on pretended machines."""

import itertools
import json
import platform
import random
import sys
import sysconfig
from types import SimpleNamespace
from unittest import mock

import pytest
from packaging import _manylinux, _musllinux, markers, tags, utils
from psycopg import errors, sql
from support import shared

PYTHONS = [(2, 7), *((3, minor) for minor in range(16))]

LINUX = "x86_64 i686 aarch64 armv7l armv8l armv6l ppc64 ppc64le s390x riscv64 loongarch64 mips64"
GLIBC = [(1, 3), (2, 4), (2, 5), (2, 12), (2, 16), (2, 17), (2, 18), (2, 41), (3, 1), (4, 0)]
MACS = "x86_64 arm64 i386 ppc ppc64 intel universal2"
MACOS = [(9, 0), *((10, n) for n in (0, 3, 4, 5, 6, 7, 15)), (11, 0), (14, 2), (26, 0)]
IOS = [(11, 4), (12, 0), (13, 0), (17, 12), (26, 1)]


def linux(prefix, architecture, glibc=(-1, -1), musl=None):
    return f"{prefix}_{architecture}", {
        "system": "Linux",
        "platform": f"linux-{architecture}",
        "glibc": glibc,
        "musl": musl and _musllinux._MuslVersion(*musl),
    }


def platforms():
    """Each one's best tag, and what packaging would find there."""
    for cpu in LINUX.split():
        for level in GLIBC:
            yield linux("manylinux_{}_{}".format(*level), cpu, glibc=level)
        for level, alias in _manylinux._LEGACY_MANYLINUX_MAP.items():
            yield linux(alias, cpu, glibc=level)
        for level in [(1, 0), (1, 2), (2, 1)]:
            yield linux("musllinux_{}_{}".format(*level), cpu, musl=level)
    yield linux("linux", "x86_64")
    for (major, minor), cpu in itertools.product(MACOS, MACS.split()):
        yield f"macosx_{major}_{minor}_{cpu}", {"system": "Darwin", "os": (major, minor, cpu)}
    for (major, minor), cpu in itertools.product(IOS, ["arm64_iphoneos", "x86_64_iphonesimulator"]):
        yield f"ios_{major}_{minor}_{cpu}", {"system": "iOS", "os": (major, minor, cpu)}
    for level, cpu in itertools.product([15, 16, 24, 36], ["arm64_v8a", "x86_64"]):
        found = {"system": "Android", "platform": f"android-21-{cpu}", "os": (level, 0, cpu)}
        yield f"android_{level}_{cpu}", found
    for name in ["win32", "win-amd64", "win-arm64"]:
        yield name.replace("-", "_"), {"system": "Windows", "platform": name}
    yield "freebsd_14_1_RELEASE_amd64", {"system": "BSD", "platform": "freebsd-14.1-RELEASE-amd64"}
    yield "emscripten_4_0_9_wasm32", {"system": "Emscripten", "platform": "emscripten-4.0.9-wasm32"}


PLATFORMS = dict(platforms())
COMMON = "manylinux_2_17_x86_64 musllinux_1_2_armv8l macosx_14_2_arm64 ios_13_0_arm64_iphoneos"
COMMON += " android_24_x86_64 win_amd64"


def builds(python, system):
    """Each one's ABI tag, implementation and configuration.  The usual one is first."""
    xy = "{}{}".format(*python)
    wide = python < (3, 3) and system not in ("Windows", "Darwin")
    yield None, "cpython", {"Py_UNICODE_SIZE": 4 if wide else 2}
    for threads, debug, malloc, unicode in itertools.product(
        ["", "t"][: 1 + (python >= (3, 13))],
        ["", "d"],
        ["", "m"][: 1 + (python < (3, 8))],
        ["", "u"][: 1 + (python < (3, 3))],
    ):
        config = {"Py_GIL_DISABLED": threads, "Py_DEBUG": debug, "WITH_PYMALLOC": malloc}
        config["Py_UNICODE_SIZE"] = 4 if unicode else 2
        yield f"cp{xy}{threads}{debug}{malloc}{unicode}", "cpython", config
    pypy = "pypy-73" if python < (3,) else "pypy3-71" if python < (3, 6) else f"pypy{xy}-pp73"
    for name, abi in [("pypy", pypy), ("graalpy", f"graalpy250-{xy}-native")]:
        yield abi.replace("-", "_"), name, {"EXT_SUFFIX": f".{abi}-x86_64-linux.so"}


def sys_tags(python, found, implementation, config):
    """packaging's own function, with all that it asks of the system answered for it."""
    major, minor, cpu = found.get("os", (0, 0, ""))
    pretended = {
        "sys": SimpleNamespace(
            version_info=python, implementation=SimpleNamespace(name=implementation, _multiarch=cpu)
        ),
        "sysconfig": SimpleNamespace(
            get_platform=lambda: found["platform"], get_config_var=config.get
        ),
        "platform": SimpleNamespace(
            system=lambda: found["system"],
            mac_ver=lambda: (f"{major}.{minor}", None, cpu),
            ios_ver=lambda: (None, f"{major}.{minor}", None, None),
            android_ver=lambda: SimpleNamespace(api_level=major),
        ),
    }
    with (
        mock.patch.multiple(tags, **pretended),
        mock.patch.multiple(
            _manylinux,
            _get_glibc_version=lambda: found["glibc"],
            _is_linux_armhf=bool,
            _is_linux_i686=bool,
        ),
        mock.patch.object(_musllinux, "_get_musl_version", return_value=found.get("musl")),
    ):
        return [str(tag) for tag in tags.sys_tags()]


def check_tags(db, python, name, build):
    abi, *rest = build
    ours = db.value("SELECT pep440_tags(%s, %s, %s)", "{}.{}.1".format(*python), name, abi)
    assert ours == sys_tags(python, PLATFORMS[name], *rest), (python, name, abi)


def test_each_platform(db):
    rng = random.Random(90)
    for name, found in PLATFORMS.items():
        for python in [(2, 7), (3, 13)]:
            check_tags(db, python, name, next(builds(python, found["system"])))
        python = rng.choice(PYTHONS)
        check_tags(db, python, name, rng.choice(list(builds(python, found["system"]))))


def test_each_build(db):
    for python, name in itertools.product(PYTHONS, COMMON.split()):
        for build in builds(python, PLATFORMS[name]["system"]):
            check_tags(db, python, name, build)


def test_this_machine(db):
    real = [str(tag) for tag in tags.sys_tags()]
    best = next(name for name in tags.platform_tags() if not name.startswith("linux_"))
    machine = platform.python_version(), best, tags.interpreter_abi()
    assert db.value("SELECT pep440_tags(%s, %s, %s)", *machine) == real

    expected = dict(markers.default_environment())
    del expected["platform_release"], expected["platform_version"]
    if sysconfig.get_platform().endswith(("i686", "armv8l")) or sys.maxsize < 2**32:
        del expected["platform_machine"]
    assert db.value("SELECT pep440_environment(%s, %s, %s)", *machine) == expected


@pytest.mark.parametrize(
    ("python", "level", "serial"),
    [("3.14.0a7", "alpha", 7), ("3.14.0b1", "beta", 1), ("3.14.0rc2", "candidate", 2)],
)
def test_the_versions_of_a_pre_release(db, python, level, serial):
    info = SimpleNamespace(major=3, minor=14, micro=0, releaselevel=level, serial=serial)
    ours = db.value("SELECT pep440_environment(%s, 'win32')", python)
    assert ours["python_full_version"] == python
    assert ours["implementation_version"] == markers._format_full_version(info)


def test_the_rank_of_real_wheels(db):
    wheels = [name for name in shared.text("data/filenames.txt").split() if name.endswith(".whl")]
    parsed = [utils.parse_wheel_filename(name)[3] for name in wheels]
    for name in COMMON.split():
        found = PLATFORMS[name]
        supported = sys_tags((3, 13), found, "cpython", {})
        places = {tag: place for place, tag in enumerate(supported, 1)}
        expected = [
            min(filter(None, (places.get(str(tag)) for tag in each)), default=None)
            for each in parsed
        ]
        assert len(set(expected)) > 4
        call = f"pep440_tag_rank((pep440_filename(t)).tags, pep440_tags('3.13', '{name}'))"
        assert db.each(call, wheels) == expected


def test_machines_may_change_from_row_to_row(db):
    """There are more of them than are remembered, in lists that are stored and that are not."""
    rng = random.Random(91)
    machines = [(f"3.{n}", name) for n in range(6, 15) for name in COMMON.split()]
    lists = [db.value("SELECT pep440_tags(%s, %s)", *machine) for machine in machines]
    db.load("lists", "n int PRIMARY KEY, tags text[]", enumerate(lists))
    order = rng.choices(range(len(machines)), k=500)
    rows = db.rows(
        """SELECT pep440_tag_rank('{py3-none-any}', pep440_tags(python, platform)),
                  pep440_tag_rank('{py3-none-any}', (SELECT tags FROM lists WHERE n = u.n))
           FROM unnest(%s::int[], %s::pep440[], %s::text[]) AS u (n, python, platform)""",
        order,
        *map(list, zip(*(machines[n] for n in order), strict=True)),
    )
    assert rows == [(lists[n].index("py3-none-any") + 1,) * 2 for n in order]


def test_a_parameter_may_change_from_query_to_query(db):
    db.execute("""
        SET LOCAL plan_cache_mode = force_generic_plan;
        CREATE FUNCTION ranks() RETURNS SETOF int[] LANGUAGE plpgsql AS $$
        DECLARE
            wheel text[] := '{z}';
            supported text[] := '{a, b, c}';
        BEGIN
            FOR place IN REVERSE 3..1 LOOP
                supported[place] := 'z';
                RETURN NEXT ARRAY[pep440_tag_rank(wheel, supported)];
                RETURN NEXT ARRAY(SELECT pep440_tag_rank(ARRAY[t], supported)
                                  FROM unnest(wheel) AS t);
            END LOOP;
        END $$""")
    assert db.column("SELECT ranks()") == [[3], [3], [2], [2], [1], [1]]


REFUSED = {
    errors.InvalidParameterValue: [
        *((python, "win32", None) for python in ["3", "1!3.12", "3.12.4.1"]),
        *(("3.12", "win32", abi) for abi in ["", "none", "abi3", "cp", "cp312x", "jython27"]),
        *(("3.12", "win32", abi) for abi in ["cp313", "cp312t", "cp312m", "cp312u", "pypy_73"]),
        *(("3.12", "win32", abi) for abi in ["pypy311_pp73", "pypy312", "graalpy242_311_native"]),
    ],
    errors.InvalidTextRepresentation: [
        ("3.12", name, None)
        for name in [
            *["", "linux-x86_64", "win32 ", "é", "manylinux_2_17_x86_64.manylinux2014_x86_64"],
            *["manylinux", "manylinux_2_28", "manylinux_2_28_", "manylinux2014", "ios_13_arm64"],
            *["manylinux2024_x86_64", "musllinux_x86_64", "macosx_14_arm64", "android_x86"],
            *["macosx_14_2_1_arm64", "android_24_0_x86", "android_24_aarch64"],
            *["manylinux2014_arm64", "musllinux_1_2_AMD64", "macosx_14_0_aarch64"],
        ]
    ],
    errors.ProgramLimitExceeded: [
        *[("3.100", "win32", None), ("9" * 900 + ".1", "win32", None)],
        *[("3.12", "a" * 65, None), ("3.12", "win32", "a" * 65)],
        *(
            ("3.12", name, None)
            for level in [100, 999999, 2**32 + 17, 2**64 + 17]
            for name in [f"manylinux_2_{level}_x86_64", f"ios_{level}_0_a", f"android_{level}_a"]
        ),
    ],
}


@pytest.mark.parametrize("function", ["pep440_tags", "pep440_environment"])
def test_what_is_no_machine_is_refused(db, function):
    query = sql.SQL("SELECT {}(%s, %s, %s)").format(sql.Identifier(function))
    for error, machines in REFUSED.items():
        for machine in machines:
            with pytest.raises(error), db.transaction():
                pytest.fail(f"{machine} gave {json.dumps(db.value(query, *machine))[:99]}")
