"""For SQLAlchemy's pytest.  The two variables are as in django_settings.py."""

import json
import os
from pathlib import Path

from frameworks import ways

outcomes = {}


def pytest_collection_finish():
    from sqlalchemy.testing import config

    ways.sqlalchemy(os.environ["PEP440_WAY"], config.db)


def pytest_runtest_logreport(report):
    if report.when == "call" or not report.passed:
        outcomes[report.nodeid] = report.outcome


def pytest_sessionfinish():
    Path(os.environ["PEP440_RESULTS"]).write_text(json.dumps(outcomes))
