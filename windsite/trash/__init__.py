"""Deleting a row: what that would affect, and keeping the row for a time so that the deletion can be undone."""
