"""An app that keeps its versions as text, on either edition."""
