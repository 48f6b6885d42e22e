"""The manual's page for a wrong text, as it is written."""

import re
from pathlib import Path

from .. import readme
from ..sharing.railway import BIKE, FRENCH, LIFT, french_in, start, type_in
from ..support import ROOT, posix


@posix
def test_the_commands_run_and_print_what_the_page_says():
    project = start(top="checked = true", regio=[LIFT, BIKE, LIFT], fern=[LIFT])
    type_in({LIFT: "L'ascenseur marche", BIKE: "Vélos interdits"})
    project.merge()
    page = (ROOT / "docs/wrong-text.md").read_text("utf-8")
    for kind, block in re.findall(r"```(sh|console)\n(.*?)```", page, re.DOTALL):
        for step in block.split("$ ")[1:] if kind == "console" else [block]:
            command, _, printed = step.partition("\n")
            assert re.sub(r"@\w{16}", "@KEY", readme.shell([command], ".").out).startswith(printed)
    assert french_in(Path("build/regio.xml").read_bytes()) == [FRENCH[LIFT], FRENCH[LIFT]]
