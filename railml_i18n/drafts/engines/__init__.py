"""Machine translation. Nothing else in the package uses the network, and this only where the user names an engine."""

from ...diagnostics import RailmlI18nError
from .protocol import Engine, EngineOptions

NAMES = ("deepl", "openai", "command")


def engine_named(name: str, options: EngineOptions) -> Engine:
    if name == "command":
        from .command import Command

        return Command(options)
    if name == "deepl":
        from .deepl import DeepL

        return DeepL(options)
    if name == "openai":
        from .openai import OpenAI

        return OpenAI(options)
    raise RailmlI18nError("usage", f"the engines are {', '.join(NAMES)}, not {name!r}")
