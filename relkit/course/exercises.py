"""The command `python -m relkit.course.exercises`."""

import sys

from relkit.course.authoring.exercises import main

if __name__ == "__main__":
    sys.exit(main())
