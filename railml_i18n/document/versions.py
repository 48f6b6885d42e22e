"""What differs between railML versions, as data. tests/document/test_versions.py compares it with the schemas."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

CONTENT = ""
"""The field of a form whose text is element content, not an attribute."""


@dataclass(frozen=True, slots=True, eq=False)
class Form:
    """An element that contains a text in one language, and may have siblings in others."""

    element: str
    fields: tuple[str, ...]
    language_attribute: str
    required: str | None = None
    inner: str | None = None
    """The child that contains the content, where the element itself does not."""


ADDITIONAL_NAME = Form("additionalName", ("name", "description"), "xml:lang")
DEPRECATED_NAME = Form("additionalName", ("value",), "xml:lang", required="value")
NAME = Form("name", ("name", "description"), "language", required="name")

ANY_PARENT = "*"
SPEECH = "textToSpeechTemplate"

_FORMS_2 = {
    "additionalName": {ANY_PARENT: ADDITIONAL_NAME, "propOther": DEPRECATED_NAME},
    "text": {"annotation": Form("text", (CONTENT,), "xml:lang", required=CONTENT)},
    "textFragment": {"textFragments": Form("textFragment", (CONTENT,), "xml:lang", required=CONTENT)},
    "audioFragment": {"audioFragments": Form("audioFragment", (CONTENT,), "xml:lang", CONTENT, SPEECH)},
}
_FORMS_3 = {
    "name": {ANY_PARENT: NAME},
    **{
        element: {parent: Form(element, NAME.fields, "language", required="name")}
        for element, parent in (
            ("assetName", ANY_PARENT),
            ("objectName", ANY_PARENT),
            ("textMessage", ANY_PARENT),
            ("hasName", "powerSupplyIL"),  # Everywhere else it may occur only once.
        )
    },
    **{
        element: {"restriction": Form(element, ("text",), "language", required="text")}
        for element in ("driverMessage", "responsibilityInfo")
    },
    "text": {"passengerTextInfo": Form("text", (CONTENT,), "language", required=CONTENT)},
    "textFragment": {"textFragments": Form("textFragment", (CONTENT,), "language", required=CONTENT)},
    "audioFragment": {"audioFragments": Form("audioFragment", (CONTENT,), "language", CONTENT, SPEECH)},
}

_HOLDERS_2 = """
    alternative annotation announcement approvedBy axleWeightChange balise baliseGroup block blockPart border brigde
    bufferStop category checkedBy clearanceGaugeChange concessionaire contractor controller crossSection
    crossedElement crossing customer derailer distribution electrificationChange energyStorage etcs formation
    gaugeChange genericArea geoMapping gradientChange impairmentSection infrastructure infrastructureManager
    levelCrossing line lineTT locallyControlledArea lock maintenanceInterval mileageChange nationalSystem ocp openEnd
    operatingPeriod operatingRule operationModeChange operationalUndertaking otherEquipment ownerChange patternTrain
    patternTrainPart phase platformEdge powerTransmissionChange project propulsion radiusChange railwayUndertaking
    revisedBy revision rollingstock rostering route serviceSection signal signalGroup specificTransmissionModule
    speedChange speedProfile stopPost switch timetable timetablePeriod track trackCircuitBorder trackCondition train
    trainDetector trainGroup trainPart trainProtectionChange trainProtectionElement trainProtectionElementGroup
    trainRadio trainRadioChange tunnel vehicle vehicleManufacturer vehicleOperator vehicleOwner
"""
_NO_PLACE_2 = """
    alternativeSectionTT area attribute equipment holiday information infraAttributes lineClassification
    mediaCategory places railNetwork sectionTT service speedProfileRef statisticAnalyses
"""

HOLDERS_2 = frozenset(_HOLDERS_2.split())
"""2.x elements that take `additionalName`."""

NO_PLACE_2 = frozenset(_NO_PLACE_2.split())
"""2.x elements with a name or description, and no `additionalName`."""

CONTAINERS = frozenset({"propOther", "textFragments", "audioFragments"})
"""Owners whose texts are really those of the element with an id above them."""

STATES_A_LANGUAGE_2 = frozenset({"infraAttributes", "mediaCategory"})
"""Of those without `additionalName`, the ones that may have `xml:lang`."""

_FREE_TEXT = """
    assemblyName fromDescription functionValueName manufacturerName operatorName ownerName purpose reasonDescription
    remarks segmentStartValueName shownRemark toDescription verbalConstraint verbalConstraints xValueName yValueName
    zParameterName zValueName
"""

FREE_TEXT = frozenset(_FREE_TEXT.split())
"""Attributes other than `name` and `description` that contain words, and have no second language."""

FREE_CONTENT = frozenset({"lineDescr", "trackDescr", SPEECH, "text", "textFragment"})
"""Elements that contain words, and have no second language; the last three only where they stand out of place."""

KNOWN = ("2.0", "2.1", "2.2", "2.3", "2.4", "2.5", "3.1", "3.2", "3.3")

EXTENSION = "extension "
"""Stands before the name of a foreign element, where skipped texts are counted."""

REFERENCES = {
    "annotationRef": "annotation",
    "announcementRef": "announcement",
    "passengerTextInfoRef": "passengerTextInfo",
}
NOTICES = frozenset(REFERENCES.values())

ROOTS = frozenset({"infrastructure", "timetable", "rollingstock", "interlocking"})
"""Besides `railml`, the roots by which a document without a namespace is recognized."""


@dataclass(frozen=True, slots=True)
class Rules:
    forms: Mapping[str, Mapping[str, Form]]
    has_heads: bool

    def form(self, element: str, parent: str) -> Form | None:
        parents = self.forms.get(element)
        return (parents.get(parent) or parents.get(ANY_PARENT)) if parents else None

    def takes_additional_name(self, element: str, has_id: bool) -> bool:
        """Tell whether a 2.x element may have an `additionalName`.

        Elements that the 2.4 and 2.5 schemas lack get their name from the base type that gives them an id.
        """
        if not self.has_heads or element in HOLDERS_2:
            return self.has_heads
        return has_id and element not in NO_PLACE_2 and self.form("additionalName", element) is ADDITIONAL_NAME


_RULES_2 = Rules(_FORMS_2, has_heads=True)
_RULES_3 = Rules(_FORMS_3, has_heads=False)
_RULES_EITHER = Rules(
    {element: {**_FORMS_3.get(element, {}), **_FORMS_2.get(element, {})} for element in _FORMS_2 | _FORMS_3},
    has_heads=True,
)
TEXT_ELEMENTS = frozenset(_RULES_EITHER.forms)

_YEARS = {"2009": "2.0", "2011": "2.1", "2013": "2.2", "2016": "2.3", "2018": "2.4", "2021": "2.5"}


def version_of_namespace(uri: str) -> str | None:
    match = re.search(r"(?i)railml.*/schemas/(\d{4}|3\.\d+)/?$", uri.strip())
    if not match:
        return None
    return match[1] if "." in match[1] else _YEARS.get(match[1], f"2.x of {match[1]}")


def version_without_namespace(root: str, attributes: Mapping[str, str]) -> str:
    """Return the version that a root without a namespace gives away, or ""."""
    if stated := re.match(r"\s*(\d\.\d)", attributes.get("version", "")):
        return stated[1]
    hints = (version_of_namespace(word) for value in attributes.values() for word in value.split())
    return next(filter(None, hints), "3.x" if root in ("railML", "interlocking") else "")


def is_newer(version: str) -> bool:
    numbered = re.fullmatch(r"([23])\.(\d+)", version)
    if numbered:
        return version not in KNOWN and int(numbered[2]) > 0
    return version.startswith("2.x of ") and version[-4:] > max(_YEARS)


def rules_for(version: str) -> Rules:
    return {"2": _RULES_2, "3": _RULES_3}.get(version[:1], _RULES_EITHER)
