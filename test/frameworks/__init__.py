"""What Django and SQLAlchemy do for code that is not ours, with and without us in the process."""
