"""The command pg-pep440.  It reads files, and the database judges the versions in them.

    main.py     the arguments, and what each command does with them
    sources/    pins and advisories, a module for each kind of file
    database/   the tables, loading them, and the audit
    output/     the reports, messages and progress
    files/      bytes, text and documents, within limits
    records.py  what passes between them

Imports point down that list.  A library that only some files need is imported where it is used,
since starting up is most of what an audit costs.
"""


class Failure(Exception):
    """What the user is told in place of a result."""
