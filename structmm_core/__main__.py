"""`python -m structmm_core` is the command `structmm`."""

from structmm_core.cli import main

if __name__ == "__main__":
    main(prog_name="structmm")
