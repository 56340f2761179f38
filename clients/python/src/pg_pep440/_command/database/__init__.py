"""The tables, loading them, and the audit.  Every statement here is constant text."""
