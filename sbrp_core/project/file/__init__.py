"""The project file, which docs/projects.md describes."""
