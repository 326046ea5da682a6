from ._fronts.cli import main

raise SystemExit(main())
