"""The command group. Each command returns its exit status."""

import click

from ..storage.files import with_reserve
from . import changes, displays, drafts, exchange, init, quality, round_trip, tags


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrderOfUse, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="railml-i18n", message="%(prog)s %(version)s")
def app() -> None:
    """Translate railML documents through gettext PO catalogs, and change nothing else in them.

    \b
      railml-i18n init timetable.xml -l fr -l it    looks at the document, and writes railml-i18n.toml
      railml-i18n extract                           writes locales/fr.po and locales/it.po
      railml-i18n export -l fr -o fr.xlsx           for a translator without a PO editor
      railml-i18n import fr.xlsx
      railml-i18n check
      railml-i18n merge

    Exit status: 0 done, 1 a check failed, 2 bad usage or input.
    """


for command in (
    init.init,
    round_trip.extract,
    drafts.suggest,
    round_trip.merge,
    quality.status,
    quality.check,
    quality.accept,
    displays.show,
    displays.correct,
    displays.reject,
    changes.diff,
    quality.report,
    exchange.export,
    exchange.import_,
    tags.normalize,
    tags.tag,
    tags.completion,
):
    command.callback = command.callback and with_reserve(command.callback)
    app.add_command(command)
