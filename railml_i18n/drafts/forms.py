"""Writing a quantity as a translator wrote another one: after 22:15 as "22 h 15", 21:40 is "21 h 40"."""

import datetime
import re
import unicodedata
from typing import NamedTuple

from babel.dates import get_period_id

from ..linguistics.lexicon import Lexicon, lower, upper
from ..linguistics.quantities import Quantity
from ..model import START_OF_CJK

_HALF_OF_THE_DAY = re.compile(r"(?i)[ap]\.?\s?m|[πμ]\.?μ|午[前後]|[上下]午|오[전후]|م")


class Written(NamedTuple):
    text: str
    quantity: Quantity

    def part(self, role: str) -> str:
        return self.text[slice(*self.quantity.parts[role])] if role in self.quantity.parts else ""

    @property
    def whole(self) -> str:
        return self.text[self.quantity.start : self.quantity.end]


def shape_of(written: Written) -> str:
    """Return the text of a quantity without its value. Quantities of one shape can take each other's place."""
    shape, quantity = written.whole, written.quantity
    for role, (start, end) in sorted(quantity.parts.items(), key=lambda part: -part[1][0]):
        blank = re.sub(r"\d+", "#", written.part(role)) if role == "number" else "" if role == "letter" else "#"
        shape = shape[: start - quantity.start] + blank + shape[end - quantity.start :]
    return f"{quantity.kind} {re.sub(r'(?<=#)(?:st|nd|rd|th|er)', '', shape)}"


def rewritten(new: Written, old: Written, model: Written, lexicon: Lexicon) -> str | None:
    """Return `new` in the form that `model` gives to `old`, or None where that form cannot say it."""
    if new.quantity.value == old.quantity.value:
        return model.whole
    changes = _changes(new, old, model, lexicon)
    if changes is None:
        return None
    text, start = model.whole, model.quantity.start
    for role, (first, last) in sorted(model.quantity.parts.items(), key=lambda part: -part[1][0]):
        if role in changes:
            rest = text[last - start :]
            if role == "day":
                rest = _with_ordinal(rest, int(changes[role]), lexicon)
            text = text[: first - start] + _in_digits_of(model.part(role), changes[role]) + rest
    return text


def _changes(new: Written, old: Written, model: Written, lexicon: Lexicon) -> dict[str, str] | None:
    kind = new.quantity.kind
    if kind == model.quantity.kind == "time":
        return _time(new, model, lexicon)
    if kind == model.quantity.kind == "date":
        return _date(new, old, model, lexicon)
    if "year" in (kind, model.quantity.kind):
        role = next(iter(model.quantity.parts))
        return {role: new.quantity.lead[-len(model.part(role)) :]}
    # A plain number, which the other side may read as an hour or a count.
    source_role, target_role = (
        next((role for role in ("number", "count", "hour", "day") if written.part(role)), "")
        for written in (old, model)
    )
    if (
        not source_role
        or _ascii(old.part(source_role)).lstrip("0") != _ascii(model.part(target_role)).lstrip("0")
        or old.part("minute")
        or old.part("minutes")
    ):
        return None
    digits = new.part(source_role)
    if (
        model.text[model.quantity.end :][:1].isalpha()
        and model.text[model.quantity.end] < START_OF_CJK
        and not old.text[old.quantity.end :][:1].isalpha()
    ):
        return None  # An ordinal's ending may depend on its number.
    if _plural(digits, lexicon) != _plural(old.part(source_role), lexicon) and model.quantity.kind == "duration":
        return None
    separators = dict(
        zip(re.findall(r"\D", old.part(source_role)), re.findall(r"\D", model.part(target_role)), strict=False)
    )
    return {
        target_role: re.sub(r"\D", lambda separator: separators.get(separator[0], ""), digits) + new.part("letter"),
        "letter": "",
    }


def _date(new: Written, old: Written, model: Written, lexicon: Lexicon) -> dict[str, str] | None:
    """Return the new parts of a date.

    The example shows whether each side puts the month first. Where it cannot, there is no draft.
    """
    meant = [date for date in _dates(old) if date in _dates(model)] or _dates(old)
    dates = _dates(new)
    if len(dates) > 1:
        dates = [dates[is_turned] for is_turned in _turns(old, meant)]
    ways = {date[::-1] if is_turned else date for date in dates for is_turned in _turns(model, meant)}
    if len(ways) != 1:
        return None
    day, number = ways.pop()
    name = model.part("name")
    month = _month(name, number, lexicon) if name else _padded(new, model, "month", number)
    return {"day": _padded(new, model, "day", day), "name": month, "month": month} if month else None


def _dates(written: Written) -> list[tuple[int, int]]:
    """Return each day and month that it may mean, as it is written and then the other way round."""
    if not written.part("month"):
        return [(int(written.quantity.value[0]), int(written.quantity.value[1]))]
    day, month = int(written.part("day")), int(written.part("month"))
    return [
        date for date in dict.fromkeys([(day, month), (month, day)]) if ("date", *date) in written.quantity.readings
    ]


def _turns(written: Written, meant: list[tuple[int, int]]) -> list[bool]:
    """Tell whether a date in figures has its month first, as 12/25 has. 6/6 may have, or not."""
    if not written.part("month"):
        return [False]
    day, month = int(written.part("day")), int(written.part("month"))
    turns = [is_turned for is_turned, date in ((False, (day, month)), (True, (month, day))) if date in meant]
    return turns if "/" in written.whole else turns[:1]


def _time(new: Written, model: Written, lexicon: Lexicon) -> dict[str, str] | None:
    hour, minute = map(int, new.quantity.value)
    if not model.part("minute") and minute != model.quantity.value[1]:
        return None
    changes = {"minute": f"{minute:02}"}
    if half := model.part("half"):
        if not _HALF_OF_THE_DAY.fullmatch(half) and _period(hour, lexicon) != _period(model.quantity.value[0], lexicon):
            return None  # "At night" applies to fewer hours than "pm" does.
        if (hour >= 12) != (int(model.quantity.value[0]) >= 12):
            if not re.match(r"(?i)[ap]\.?\s?m", half):
                return None
            changes["half"] = half[0].translate(str.maketrans("apAP", "paPA")) + half[1:]
        return changes | {"hour": str(hour % 12 or 12)}
    is_digital = re.search(r"\d[:.]\d", model.whole) is not None
    shown = 24 if new.part("hour") == "24" else hour
    return changes | {
        "hour": _padded(new, model, "hour", shown) if is_digital or model.part("hour")[0] == "0" else str(shown)
    }


def _period(hour: int | str, lexicon: Lexicon) -> str:
    """Return CLDR's name for the part of the day that an hour is in."""
    return get_period_id(datetime.time(int(hour), 30), locale=lexicon.locales[0]) if lexicon.locales else str(hour)


def _padded(new: Written, model: Written, role: str, value: int | str) -> str:
    """Write a number with a leading zero if the model has one.

    Where the model cannot show that, the new source decides.
    """
    own = model.part(role)
    has_zero = own.startswith("0") or (len(own) == 2 and new.part(role).startswith("0") and not model.part("name"))
    return f"{int(value):02}" if has_zero else str(value)


def _month(model: str, month: int, lexicon: Lexicon) -> str | None:
    """Return a month's name in the model's case and length.

    "May" does not show whether it is cut short, and counts as whole.
    """
    number = lexicon.months.number_of(lower(model))
    forms = [
        locale.months[use][width]
        for locale in lexicon.locales
        for width in ("wide", "abbreviated")
        for use in ("format", "stand-alone")
    ]
    name = next((form[month].rstrip(".") for form in forms if lower(form[number]).rstrip(".") == lower(model)), None)
    if name is None and forms and lower(forms[0][number]).startswith(lower(model)):
        name = forms[0][month][: len(model)]
    if name is None:
        return None
    capitals = len(name) if model.isupper() else 1 if model.istitle() else 0
    return upper(name[:capitals], lexicon.language) + lower(name[capitals:])


def _with_ordinal(rest: str, day: int, lexicon: Lexicon) -> str:
    if lexicon.language == "fr" and not rest.startswith(("/", ".", "-")):
        return ("er" if day == 1 else "") + rest.removeprefix("er")
    ending = "th" if 10 < day < 20 else {1: "st", 2: "nd", 3: "rd"}.get(day % 10, "th")
    return re.sub(r"\A(?:st|nd|rd|th)\b", ending, rest) if lexicon.language == "en" else rest


def _plural(digits: str, lexicon: Lexicon) -> str:
    return str(lexicon.locales[0].plural_form(int(_ascii(digits)[-9:]))) if lexicon.locales else ""


def _ascii(text: str) -> str:
    return "".join(str(unicodedata.decimal(character)) for character in text if character.isdecimal())


def _in_digits_of(model: str, text: str) -> str:
    if not model[:1].isdecimal():
        return text
    zero = ord(model[0]) - unicodedata.decimal(model[0])
    return re.sub(r"\d", lambda digit: chr(zero + unicodedata.decimal(digit[0])), text)
