"""Answers as text: for people, as JSON, and in the syntax of other systems."""
