"""Runs a command as a user types it: in a process of its own, or in this one, which has imported dbt already."""

import io
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

SCRIPTS = Path(sys.executable).parent


def environment(**extra):
    """Without the developer's own settings, so that no test reaches their warehouse or server."""
    return {k: v for k, v in os.environ.items() if not k.startswith(("SURVIVAL_", "DBT_", "PG"))} | extra


def run(*command, cwd, **variables):
    program = SCRIPTS / command[0] if isinstance(command[0], str) else command[0]
    arguments = [program, *command[1:]]
    return subprocess.run(arguments, cwd=cwd, env=environment(**variables), text=True, capture_output=True, check=False)


def run_here(program, *arguments, cwd, **variables):
    """As `run`, for `cancer-survival` and `dbt`, and seconds sooner. What would be a traceback fails the test."""
    from dbt import flags

    main = {"cancer-survival": _cancer_survival, "dbt": _dbt}[program]
    with (
        chdir(cwd),
        mock.patch.object(flags, "GLOBAL_FLAGS", flags.get_flags()),  # or later tests would write to this project
        mock.patch.dict(os.environ, {name: str(value) for name, value in environment(**variables).items()}, clear=True),
        redirect_stdout(io.StringIO()) as output,
        redirect_stderr(io.StringIO()) as errors,
    ):
        exit_code = main([str(argument) for argument in arguments])
    return subprocess.CompletedProcess([program, *arguments], exit_code, output.getvalue(), errors.getvalue())


def _cancer_survival(arguments):
    from cancer_survival.cli import log, main

    with mock.patch.multiple(log, handlers=[], propagate=log.propagate):
        level = log.level
        try:
            return main(arguments)
        finally:
            log.setLevel(level)


def _dbt(arguments):
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    try:
        outcome = dbtRunner().invoke(arguments)
    finally:
        DuckDBConnectionManager.close_all_connections()
    return 0 if outcome.success else 2 if outcome.exception else 1
