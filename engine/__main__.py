"""`python -m engine` is the `shiftwright` command, for a clone that is not installed."""

from engine._cli import main

raise SystemExit(main())
