"""psycopg2, for the two ORMs: it returns an array of an unknown type as one string."""

from psycopg2 import extensions

from pg_pep440._catalog import QUERY, types_by_name


def register(conn: extensions.connection) -> None:
    """Have arrays come back as lists of text."""
    was_idle = conn.get_transaction_status() == extensions.TRANSACTION_STATUS_IDLE
    with conn.cursor(cursor_factory=extensions.cursor) as cursor:
        cursor.execute(QUERY)
        rows = cursor.fetchall()
    if was_idle:
        conn.rollback()
    oids = tuple(found.array_oid for found in types_by_name(rows).values())
    extensions.register_type(extensions.new_array_type(oids, "pep440[]", extensions.UNICODE), conn)
