"""An app that is only type-checked."""
