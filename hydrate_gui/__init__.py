"""The window. It shows the session and edits it, and holds no formula."""
