"""For Django's runtests.py.  PEP440_WAY names the way, and PEP440_RESULTS the outcomes' file."""

import json
import os
from pathlib import Path
from unittest import TextTestResult

from django.test.runner import DiscoverRunner

from frameworks import ways

DATABASES = {
    alias: {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": alias,
        "TEST": {"TEMPLATE": os.environ["PGDATABASE"]},
    }
    for alias in ("default", "other")
}
SECRET_KEY = "for tests"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
USE_TZ = False
TEST_RUNNER = f"{__name__}.Runner"


class Result(TextTestResult):
    passed = []

    def addSuccess(self, test):
        self.passed.append(test.id())


class Runner(DiscoverRunner):
    def get_resultclass(self):
        return Result

    def run_suite(self, suite, **kwargs):
        ways.django(os.environ["PEP440_WAY"])
        result = super().run_suite(suite, **kwargs)
        outcomes = dict.fromkeys(result.passed, "passed")
        for name in ("skipped", "expectedFailures", "failures", "errors"):
            outcomes |= {test.id(): name for test, _ in getattr(result, name)}
        Path(os.environ["PEP440_RESULTS"]).write_text(json.dumps(outcomes))
        return result
