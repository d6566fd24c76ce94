"""Files to model and back: decoding, one schema, validation, export."""
