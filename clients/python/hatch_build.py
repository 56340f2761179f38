"""Bring in the two files whose one copy is elsewhere in the repository."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PORTABLE = "pg_pep440/pep440_portable.sql"


class SharedFiles(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # An unpacked source archive has both, and an editable installation needs neither.
        if (root / "src" / PORTABLE).exists() or version == "editable":
            return
        sql = str(root.parents[1] / "sql/portable/pep440_portable.sql")
        licence = str(root.parents[1] / "LICENSE")
        if self.target_name == "sdist":
            build_data["force_include"] |= {sql: f"src/{PORTABLE}", licence: "LICENSE"}
        else:
            build_data["force_include"][sql] = PORTABLE
            build_data["extra_metadata"][licence] = "licenses/LICENSE"
