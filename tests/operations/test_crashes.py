"""Real processes that are killed, run out of disk, or meet each other."""

import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from cancer_survival.operations.outcomes import Outcome, Stopped
from cancer_survival.publishing import folder
from support import publishing
from support.commands import SCRIPTS, environment, run

resource = pytest.importorskip("resource", reason="these tests need POSIX signals and limits")

PYTHON = Path(sys.executable)
TESTS = Path(__file__).parents[1]
PUBLISH = [PYTHON, "-m", publishing.__name__]
REFRESH = [SCRIPTS / "cancer-survival", "refresh"]
READER = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "read_only")
for line in sys.stdin:
    print(connection.execute(line).fetchall(), flush=True)
"""


@contextmanager
def reader(database, mode="read_only"):
    """Another process with the file open; yields a function that runs a query in it."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", READER, database, mode], **pipes) as process:

        def ask(sql):
            print(sql, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        assert ask("select 1") == "[(1,)]"
        yield ask


def with_full_disk(command, project, largest_file):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

    options = {"cwd": project.folder, "env": environment(PYTHONPATH=TESTS), "capture_output": True, "text": True}
    return subprocess.run(command, preexec_fn=limit_file_size, check=False, **options)


def test_a_refresh_succeeds_after_a_rival_a_kill_and_a_full_disk(project):
    """One story, because only its last refresh has to run to the end."""
    files = project.files()
    with subprocess.Popen(REFRESH, cwd=project.folder, env=environment(), stdout=subprocess.PIPE, text=True) as first:
        try:
            assert any("audit_survival__records" in line for line in first.stdout)
            first.send_signal(signal.SIGSTOP)  # so that it cannot finish meanwhile
            second = project.refresh()
        finally:
            first.kill()
    assert second.returncode == 6
    assert "Another refresh is already running" in second.stderr

    full = with_full_disk(REFRESH, project, largest_file=4_000_000)  # enough for dbt's own files only
    assert full.returncode == 1
    assert "File too large" in full.stderr
    assert "Traceback" not in full.stderr
    assert project.files() == files

    with reader(project.published / "survival.duckdb") as ask:
        last = project.refresh()
        assert last.returncode == 0, last.stderr
        assert ask("select refresh_id from survival_refresh") == "[(1,)]"
        assert project.refresh_ids() == {len(project.outcomes())}
    assert project.outcomes()[:2] == ["published", "interrupted"]
    assert project.public("from survival_revisions").empty


def test_a_reader_of_the_warehouse_is_named_as_the_cause(project):
    with reader(project.folder / "warehouse.duckdb"):
        done = project.refresh()
    assert done.returncode == 6
    assert "Another program has" in done.stderr


def test_killed_at_any_step_of_publishing(project):
    def kill_after(function, calls):
        assert (
            run(*PUBLISH, ".", function, str(calls), cwd=project.folder, PYTHONPATH=TESTS).returncode == -signal.SIGKILL
        )

    files = project.files()
    for moment in (("cancer_survival.publishing.copy.describe", 3), ("os.fsync", 2)):
        kill_after(*moment)
        assert project.files() == files

    kill_after("cancer_survival.publishing.folder._put", 1)  # the new copy is complete, and no file is in place
    assert project.files() == files
    folder.recover(project.published)
    assert project.refresh_ids() == {4}

    kill_after("cancer_survival.publishing.folder._put", 5)
    assert project.refresh_ids() == {4, 5}  # each file is whole, and says which refresh it is from
    project.publish()
    assert project.refresh_ids() == {6}
    assert {path.name for path in project.published.glob(".*")} <= {".refresh.lock"}


def test_a_disk_that_fills_while_publishing(project):
    files = project.files()
    done = with_full_disk([*PUBLISH, "."], project, (project.published / "survival.duckdb").stat().st_size // 2)
    assert "File too large" in done.stderr
    assert "Check the free space" in done.stderr
    assert project.files() == files
    assert not (project.published / folder.STAGING).exists()
    project.publish()
    assert project.refresh_ids() == {3}


def test_a_readers_own_changes_do_not_reach_the_new_copy(project):
    with reader(project.published / "survival.duckdb", "read_write") as ask:
        ask("create table notes as select 1")
        project.publish()
        assert "notes" not in set(project.public("show tables")["name"])
    assert project.refresh_ids() == {2}


@pytest.mark.parametrize(
    ("held", "outcome", "refresh_ids"),
    [(folder.DATABASE, Outcome.PUBLISHING_FAILED, {1}), ("survival_strata.parquet", Outcome.PARTLY_PUBLISHED, {1, 2})],
)
def test_where_an_open_file_cannot_be_replaced_as_on_windows(project, monkeypatch, held, outcome, refresh_ids):
    replace = Path.replace

    def refusing(new, old):
        if old.name == held:
            raise PermissionError
        return replace(new, old)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(folder, "WAITS_SECONDS", (0, 0))
    with pytest.raises(Stopped, match=f"{held} cannot be replaced") as stopped:
        project.publish()
    monkeypatch.undo()
    folder.recover(project.published)
    assert (stopped.value.outcome, project.refresh_ids()) == (outcome, refresh_ids)
