"""An app that uses the extension's types."""
