import sys

from physnoise.cli import main

sys.exit(main())
