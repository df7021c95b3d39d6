from chainsym.cli.main import main

raise SystemExit(main())
