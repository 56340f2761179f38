"""Installing build tools changes no installed package without asking.

The real apt and dpkg run, on a folder and an archive of the test's own.
"""

import os
import pty
import shutil
import subprocess

import pytest
from support.cluster import ROOT, run

pytestmark = pytest.mark.skipif(
    os.geteuid() != 0 or not shutil.which("dpkg-scanpackages"), reason="this needs root and Debian"
)

PACKAGES = [
    ("common", 1, ""),
    ("common", 2, ""),
    ("tools", 1, "Source: common\nDepends: common (= 1)\n"),
    ("tools", 2, "Source: common\nDepends: common (= 2)\n"),
    ("newer", 1, "Depends: common (>= 2)\n"),
    ("rival", 1, "Conflicts: common\n"),
]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    archive = tmp_path_factory.mktemp("archive")
    for name, version, fields in PACKAGES:
        control = archive / f"{name}{version}/DEBIAN/control"
        control.parent.mkdir(parents=True)
        control.write_text(
            f"Package: {name}\nVersion: {version}\n{fields}"
            "Architecture: all\nMaintainer: none\nDescription: none\n"
        )
        run("dpkg-deb", "--build", control.parents[1])
    (archive / "Packages").write_text(run("dpkg-scanpackages", "-m", ".", cwd=archive).stdout)
    return archive


@pytest.fixture
def need(archive, tmp_path):
    """Asks for a package where common 1 is installed.  Gives the status and what is installed."""
    for folder in ("etc/apt", "var/lib/dpkg", "var/lib/apt/lists", "var/cache/apt", "var/log/apt"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "etc/apt/sources.list").write_text(f"deb [trusted=yes] file:{archive} ./\n")
    dpkg = [f"--root={tmp_path}", "--log=/dev/null", "--force-unsafe-io"]
    (tmp_path / "apt.conf").write_text(
        f'Dir "{tmp_path}/"; Dir::State::Status "{tmp_path}/var/lib/dpkg/status";\n'
        'APT::Sandbox::User "root";\n' + "".join(f'DPkg::Options:: "{word}";\n' for word in dpkg)
    )
    env = os.environ | {
        "APT_CONFIG": f"{tmp_path}/apt.conf",
        "DPKG_ADMINDIR": f"{tmp_path}/var/lib/dpkg",
    }
    run("dpkg", *dpkg, "--install", archive / "common1.deb")

    def need(package, typed=None, allowed=""):
        keyboard, terminal = pty.openpty()
        os.write(keyboard, (typed or "y\n").encode())
        done = subprocess.run(
            ["bash", "-c", 'source "$0"; need_packages "$1"', ROOT / "tools/cluster.sh", package],
            env=env | {"PEP440_MAY_UPGRADE": allowed},
            stdin=terminal,
            stderr=terminal if typed else subprocess.PIPE,
            check=False,
        )
        said = (done.stderr or os.read(keyboard, 4096)).decode()
        os.close(keyboard)
        os.close(terminal)
        shown = run("dpkg-query", "--show", "--showformat=${Package}${Version} ", env=env).stdout
        return done.returncode, shown.split(), "these installed packages: common" in said

    return need


def test_a_version_that_fits_is_chosen(need):
    assert need("tools") == (0, ["common1", "tools1"], False)


@pytest.mark.parametrize("package", ["newer", "rival"])
def test_with_nobody_to_ask_nothing_changes(need, package):
    assert need(package) == (1, ["common1"], True)


def test_it_asks_at_a_terminal(need):
    assert need("newer", typed="\n") == (1, ["common1"], True)
    assert need("newer", typed="y\n") == (0, ["common2", "newer1"], True)


def test_it_can_be_allowed_beforehand(need):
    assert need("newer", allowed="1") == (0, ["common2", "newer1"], True)
