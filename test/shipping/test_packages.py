"""Each way of getting pep440 installs it and answers the README's first query."""

import json
import os
import re
import shutil

import pytest
from support import pages
from support.cluster import ROOT, SERVERS, WORK, Cluster, major_version, run, shell

pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", "--quiet", ROOT.as_uri(), tmp_path / "clone")
    return tmp_path / "clone"


@pytest.fixture
def prefix(request, pg_config):
    """A copy of the system's server, without the extension."""
    directory = WORK / request.function.__name__
    shell("copy_server", pg_config, directory)
    assert not list(directory.rglob("pep440*"))
    return directory


def assert_answers(prefix, pg_config):
    carried = prefix / run(pg_config, "--sharedir").stdout.strip().lstrip("/") / "pep440"
    for script in ("pep440_portable.sql", "pep440_move_up.sql", "pep440_clean_up.sql"):
        assert (carried / script).read_text() == (ROOT / "sql/portable" / script).read_text()
    programs = prefix / run(pg_config, "--bindir").stdout.strip().lstrip("/")
    with Cluster(programs) as cluster:
        pages.check_examples(cluster, "postgres", pages.examples("README.md"), prefix)


def install(source, prefix, pg_config, *options):
    run("make", "-C", source, "-j2", f"PG_CONFIG={pg_config}", *options)
    run("make", "-C", source, "install", f"PG_CONFIG={pg_config}", f"DESTDIR={prefix}", *options)


def test_clone(clone, prefix, pg_config):
    install(clone, prefix, pg_config)
    assert_answers(prefix, pg_config)
    assert run("git", "-C", clone, "status", "--porcelain").stdout == ""
    run("make", "-C", clone, "clean", f"PG_CONFIG={pg_config}")
    assert run("git", "-C", clone, "status", "--porcelain", "--ignored").stdout == ""


def test_archive(clone, prefix, pg_config, tmp_path):
    run("make", "-C", clone, "dist")
    [archive] = clone.glob("dist/pep440-*.tar.gz")
    run("tar", "-C", tmp_path, "-xf", archive)
    source = tmp_path / archive.name.removesuffix(".tar.gz")

    meta = json.loads((source / "META.json").read_text())
    provided = meta["provides"]["pep440"]
    assert {"name", "abstract", "version", "maintainer", "license", "meta-spec"} <= meta.keys()
    [version] = re.findall(r"default_version = '(.*)'", (source / provided["file"]).read_text())
    assert meta["version"] == provided["version"]
    assert meta["version"].startswith(version + ".")

    install(source, prefix, pg_config, "with_llvm=no")
    assert_answers(prefix, pg_config)


def test_debian_package(clone, prefix, pg_config):
    # Text that means something to sed, perl or a shell.
    name = r"The 'pep440' & $x/\1 developers"
    environment = os.environ | {"DEBFULLNAME": name, "DEBEMAIL": ""}
    run("make", "-C", clone, "deb", f"PG_CONFIG={pg_config}", env=environment)
    assert run("git", "-C", clone, "status", "--porcelain", "--ignored").stdout == "!! dist/\n"

    [package] = (clone / "dist").iterdir()
    version = json.loads((clone / "META.json").read_text())["version"]
    architecture = run("dpkg", "--print-architecture").stdout.strip()
    major = major_version(SERVERS[0])
    assert package.name == f"postgresql-{major}-pep440_{version}-1_{architecture}.deb"
    assert run("dpkg-deb", "--field", package, "Maintainer").stdout == name + "\n"
    installed = run("apt-get", "install", "--simulate", package).stdout
    assert re.findall(r"^Inst (\S+)", installed, re.MULTILINE) == [f"postgresql-{major}-pep440"]

    # Both errors are for want of the maintainer's address.
    found = run("lintian", "--allow-root", package, check=False).stdout
    errors = set(re.findall(r"^E: \S+ (\S+)", found, re.MULTILINE))
    assert errors == {"malformed-contact", "bogus-mail-host-in-debian-changelog"}, found

    # The copy has a package database of its own, which knows nothing of the dependencies.
    (prefix / "var/lib/dpkg").mkdir(parents=True)
    dpkg = ["dpkg", f"--root={prefix}", "--log=/dev/null", "--force-depends,not-root,bad-path"]
    run(*dpkg, "--install", package)
    assert_answers(prefix, pg_config)
    run(*dpkg, "--purge", package.name.split("_")[0])
    assert not list(prefix.rglob("*pep440*"))


@pytest.mark.skipif(not shutil.which("pg_buildext"), reason="pg_buildext is not installed")
def test_debian_control_is_made_from_its_template(clone):
    control = (clone / "debian/control").read_text()
    majors = " ".join(re.findall(r"^Package: postgresql-(\d+)", control, re.MULTILINE))
    run(
        "pg_buildext", "checkcontrol", cwd=clone, env=os.environ | {"PG_SUPPORTED_VERSIONS": majors}
    )
