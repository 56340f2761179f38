import sys

from pg_pep440._command.main import main

sys.exit(main())
