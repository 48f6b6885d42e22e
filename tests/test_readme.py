"""The README's first block, with the package that is already installed. test_installation.py runs its first line too."""

from . import readme
from .support import EXAMPLE, posix, run

pytestmark = posix


def test_the_block_runs_as_it_is_written_and_leaves_the_clone_clean():
    clone = readme.clone("clone")
    readme.shell(readme.first_block()[1:], clone)
    assert (clone / "trial/build/timetable.xml").read_bytes() == EXAMPLE.read_bytes()
    assert run("git", "status", "--porcelain", cwd=clone).out == ""


def test_what_is_typed_into_the_workbook_is_merged_as_the_readme_shows():
    clone = readme.clone("clone")
    readme.run_with_a_translator(readme.first_block()[1:], clone, {"Genf Flughafen": "Genève-Aéroport"}.get)
    merged = (clone / "trial/build/timetable.xml").read_text("utf-8")
    assert '<additionalName name="Genève-Aéroport" xml:lang="fr"/>' in merged
