"""The project on a database of its own, run by the commands that a user runs."""

import sys

from support.cluster import ROOT, run

MIGRATION = """
from django.db import migrations, models
import pg_pep440.django

class Migration(migrations.Migration):
    dependencies = {dependencies}
    operations = [{operations}]
"""


class Project:
    def __init__(self, directory, environment, app, operation):
        self.directory, self.app = directory, app
        self.environment = environment | {
            "DJANGO_SETTINGS_MODULE": "clients.site.settings",
            "SITE_APP": app if (directory / app).exists() else f"clients.site.{app}",
            "PYTHONPATH": f"{ROOT / 'test'}:{directory}",
        }
        self.migrations = directory / "generated" / app
        self.migrations.mkdir(parents=True)
        (self.migrations / "__init__.py").touch()
        self.add_migration(f"pg_pep440.django.{operation}()")
        self.manage("makemigrations", app)
        self.manage("migrate")

    def add_migration(self, operations):
        earlier = sorted(path.stem for path in self.migrations.glob("0*.py"))
        dependencies = [(self.app, name) for name in earlier[-1:]]
        text = MIGRATION.format(dependencies=dependencies, operations=operations)
        (self.migrations / f"{len(earlier) + 1:04}_written.py").write_text(text)

    def python(self, *arguments):
        return run(sys.executable, "-B", *arguments, env=self.environment).stdout

    def manage(self, *arguments):
        return self.python("-m", "django", *arguments)

    def script(self, code, without=()):
        """In a process that cannot import some modules."""
        start = f"import sys, django; sys.modules |= dict.fromkeys({without}); django.setup()"
        return self.python("-c", f"{start}\n{code}")
