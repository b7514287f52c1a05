"""`python -m exactop` is the `exactop` command."""

from exactop.cli import main

if __name__ == "__main__":
    main(prog_name="exactop")
