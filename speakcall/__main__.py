"""`python -m speakcall`."""

from speakcall.supported_python import require_supported_python

if __name__ == "__main__":
    require_supported_python()
    from speakcall.cli.app import main

    main()
