"""A Django project with two apps.  project.py generates its migrations."""
