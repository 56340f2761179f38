-- Complain if this is run in psql and not by ALTER EXTENSION.
\echo Use "ALTER EXTENSION pep440 UPDATE TO '1.3'" to load this file. \quit
