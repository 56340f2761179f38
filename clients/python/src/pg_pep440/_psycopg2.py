"""psycopg2, for the two ORMs: it returns an array of an unknown type as one string."""

from psycopg2 import extensions

from pg_pep440._catalog import QUERY, Type, types_by_name


def register(conn: extensions.connection) -> dict[str, Type]:
    """Have arrays come back as lists of text."""
    was_idle = conn.get_transaction_status() == extensions.TRANSACTION_STATUS_IDLE
    with conn.cursor(cursor_factory=extensions.cursor) as cursor:
        cursor.execute(QUERY)
        rows = cursor.fetchall()
    if was_idle:
        conn.rollback()
    types = types_by_name(rows)
    oids = tuple(found.array_oid for found in types.values())
    extensions.register_type(extensions.new_array_type(oids, "pep440[]", extensions.UNICODE), conn)
    return types
