"""Tools for those who write the course: `python -m relkit.course.authoring --help`."""
