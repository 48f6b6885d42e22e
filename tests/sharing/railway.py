"""Projects of several documents. The French is model-written."""

import xml.etree.ElementTree as ET
from pathlib import Path

from railml_i18n import Project

from ..support import XML, catalog, notices, translate

LIFT, BIKE, QUIET = "Der Lift ist ausser Betrieb", "Velos nur mit Reservation", "Ruhezone im ersten Wagen"
FRENCH = {LIFT: "L'ascenseur est hors service", BIKE: "Vélos sur réservation", QUIET: "Espace silence en tête"}


def write(**documents):
    """Each document is its bytes, or the list of its notices."""
    for name, content in documents.items():
        is_ready = isinstance(content, bytes)
        Path(f"{name}.xml").write_bytes(
            content if is_ready else notices(**{f"a{n}": text for n, text in enumerate(content)})
        )


def configure(*names, top="", own=None, keys=None):
    """With `keys`, each document has its own folder. `own` has further lines for some documents."""
    lines = ['languages = ["fr"]', 'output = "build/{name}.xml"', top]
    for name in names:
        lines += ["[[documents]]", f'document = "{name}.xml"', (own or {}).get(name, "")]
        lines += [f'directory = "locales/{name}"', f'keys = "{keys}"'] if keys else []
    Path("railml-i18n.toml").write_text("\n".join(lines) + "\n", "utf-8")
    return Project.load()


def start(top="", own=None, keys=None, **documents):
    write(**documents)
    project = configure(*documents, top=top, own=own, keys=keys)
    project.extract()
    return project


def type_in(texts, folder="locales"):
    """Set translations by their source."""
    translate(lambda entry: texts.get(entry.msgid), folder=folder)


def live(folder="locales"):
    return [entry for entry in catalog(folder=folder) if not entry.obsolete]


def french_in(data):
    tagged = (node for node in ET.fromstring(data).iter() if "fr" in (node.get(f"{{{XML}}}lang"), node.get("language")))
    return [node.get("name") or node.text for node in tagged]


def shown(name, **options):
    return french_in(Project.load().merge(f"{name}.xml", **options).data)


def station(name, code="", french="", key="o"):
    own = f'<additionalName name="{french}" xml:lang="fr"/>' if french else ""
    return f'<ocp id="{key}" name="{name}"' + (f' code="{code}"' if code else "") + f">{own}</ocp>"


def in_railml_3(*points):
    """Each point is a name and perhaps the entry of a designator."""
    body = "".join(
        f'<operationalPoint id="op{n}"><name name="{name}" language="de"/>'
        + (f'<designator register="_Simple" entry="{code}"/>' if code else "")
        + "</operationalPoint>"
        for n, (name, code) in enumerate(points)
    )
    return f'<railML xmlns="https://www.railml.org/schemas/3.3"><infrastructure id="i">{body}</infrastructure></railML>'.encode()
