"""Makes `python -m earshot` run the `earshot` command."""

from _earshot_command import main

if __name__ == "__main__":
    main()
