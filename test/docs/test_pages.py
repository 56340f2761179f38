"""The SQL in the README and the docs prints what they show."""

import re

import pytest
from support import pages
from support.cluster import ROOT

PAGES = ["README.md", *(str(path.relative_to(ROOT)) for path in sorted(ROOT.glob("docs/*.md")))]

# These three have tests of their own, here and in cluster/.
WITH_SQL = {page for page in PAGES if pages.examples(page)}
PLAIN = sorted(WITH_SQL - {"docs/advisories.md", "docs/migration.md", "docs/distribution.md"})
BUILDS_ON = {"docs/metadata.md": ["docs/recipes.md"]}


@pytest.mark.parametrize("page", PLAIN)
def test_examples(server, page, tmp_path):
    steps = [step for each in [*BUILDS_ON.get(page, []), page] for step in pages.examples(each)]
    with server.new_database(extension=page != "README.md") as db:
        pages.check_examples(server, db.info.dbname, steps, tmp_path)


def test_links_lead_to_files_and_headings():
    for page in PAGES:
        for name, anchor in re.findall(
            r"\]\((?!https:)([^)#]*)#?([^)]*)", (ROOT / page).read_text()
        ):
            target = (ROOT / page).parent / name if name else ROOT / page
            assert target.exists(), (page, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
