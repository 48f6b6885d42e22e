"""`suggest` for all the documents of a call, and whether the configuration may choose their engines."""

from collections.abc import Callable
from dataclasses import replace

from ..config import Settings
from ..diagnostics import Diagnostic, RailmlI18nError, option
from ..drafts.engines.protocol import EngineOptions
from ..operations.suggest.run import EngineChoice, SuggestResult, suggest_with
from .scope import Scope


def suggest_all(scope: Scope, dry_run: bool, announce: Callable[[Diagnostic], None] | None) -> SuggestResult:
    firsts = [documents[0] for documents in scope.settings]  # The documents of a folder agree on its engine.
    folders = [(options, _engine_for(first, scope)) for options, first in zip(scope.folders, firsts, strict=True)]
    limits = [settings.max_characters for settings in firsts if settings.max_characters is not None]
    result = suggest_with(folders, min(limits, default=None), dry_run, announce, scope.are_documents_named)
    return replace(result, diagnostics=scope.once_each(result.diagnostics))


def _engine_for(settings: Settings, scope: Scope) -> EngineChoice | None:
    if settings.engine is None or settings.engine == "none":
        return None
    file = scope.configuration.file
    destination = "command" if settings.engine == "command" else "engine_url"
    is_destination_configured = bool(getattr(settings, destination)) and destination not in scope.given
    if is_destination_configured and not scope.configuration.is_trusted:
        naming = option(f"--config {file}", f'Project.load("{file}")')
        no_engine = option("--engine none", 'engine="none"')
        message = (
            f"another user owns this file, so its {destination.replace('_', '-')} is not used. "
            f"If you trust it, name it with {naming}; or else use {no_engine}"
        )
        raise RailmlI18nError("untrusted-config", message, file)
    engine_options = EngineOptions(settings.command, settings.engine_url, settings.model, settings.timeout)
    chosen_in = file if is_destination_configured or "engine" not in scope.given else None
    return EngineChoice(settings.engine, engine_options, chosen_in)
