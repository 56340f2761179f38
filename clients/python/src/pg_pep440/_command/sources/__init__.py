"""Pins and advisories.  A reader of pins is a function from a file's content to them."""
