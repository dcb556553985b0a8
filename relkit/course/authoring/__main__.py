import sys

from relkit.course.authoring.notebooks import main

sys.exit(main())
