"""The revisions of the schema, one to a file."""
