import sys

from relia_ui.cli import main

sys.exit(main())
