"""Times, dates, weekdays and durations as people write them. All values are in minutes."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache

from .roles import plain, words_of

DAY = 1440
_CLOCK = (
    r"(\d{1,3})(?:[:h]([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?|h|(?:\.([0-5]\d))?(?=\s*(?:[ap]\.?m|uhr)))"
    r"\s*(?:([ap])\.?m?\.?|uhr|h|hrs)?"
)
_ZONE = r"(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
_NUMBER = r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,2})?"
_DATE = (
    r"(?:[^\W\d]{2,10}\.?,?\s+)??"  # a weekday
    r"(\d{1,4}|[^\W\d]{3,10})(?:st|nd|rd|th)?(?:\.\s*|[-/ ]|\s+de\s+)(\d\d?|[^\W\d]{3,10})(?:st|nd|rd|th)?"
    r"(?:[.,]\s*|[-/ ]|\s+de\s+)(\d{4}|\d\d?)(?![\d:])\.?"
)
_MONTHS = (
    "january januar janvier enero januari gennaio janeiro",
    "february februar fevrier febrero februari febbraio fevereiro",
    "march marz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo mei maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_WEEKDAYS = (
    "monday montag lundi lunes maandag lunedi segundafeira",
    "tuesday dienstag mardi martes dinsdag martedi tercafeira",
    "wednesday weds mittwoch mercredi miercoles woensdag mercoledi quartafeira",
    "thursday donnerstag jeudi jueves donderdag giovedi quintafeira",
    "friday freitag vendredi viernes vrijdag venerdi sextafeira",
    "saturday samstag samedi sabado zaterdag sabato",
    "sunday sonntag dimanche domingo zondag domenica",
)
_DAY_LETTERS = {"m": 0, "t": 1, "tu": 1, "w": 2, "r": 3, "th": 3, "f": 4, "s": 5, "sa": 5, "u": 6, "su": 6}
_SHORT_DAYS = {"ma": 0, "di": 1, "do": 3}  # as Dutch and German have them
_UNITS = {"d": DAY, "h": 60, "m": 1, "s": 1 / 60}
_UNIT_WORDS = {60: "hours hour hrs hr h stunden heures horas", DAY: "days nights tage", 1 / 60: "seconds secs sec s"}


class DateOrderError(ValueError):
    """A date such as 01/02/2026 was met, and the order of day and month is not known."""


def _position(word: str, names: tuple[str, ...]) -> int | None:
    """Of the only line of names that has one starting with the word."""
    found = [i for i, line in enumerate(names) if any(name.startswith(word) for name in line.split())]
    return found[0] if len(found) == 1 else None


def month_of(text: str) -> int:
    if text.isdecimal():
        return int(text)
    found = _position(plain(text), _MONTHS)
    if len(text) < 3 or found is None:
        raise ValueError(text)
    return found + 1


def weekdays_of(text: str) -> list[int]:
    """From 0 for Monday. A cell may name several: "Mon/Wed", "Mon-Fri" or "MWF". Raises ValueError."""
    day = _SHORT_DAYS.get(plain(text), _position(plain(text) or "?", _WEEKDAYS))
    if len(text) > 1 and day is not None:
        return [day]
    if re.fullmatch("(Th|Tu|Sa|Su|TH|[MTWRFSU])+", text):
        return [_DAY_LETTERS[letter.lower()] for letter in re.findall("Th|Tu|Sa|Su|TH|.", text)]
    ends = re.split(r"\s*[-\u2013]\s*", text)
    if len(ends) == 2:
        (first,), (last,) = map(weekdays_of, ends)
        return [(first + i) % 7 for i in range((last - first) % 7 + 1)]
    parts = re.findall(r"[A-Z][a-z]+|[^\W\d]+", text)
    if len(parts) > 1 and not re.search(r"\d", text):
        return [day for part in parts for day in weekdays_of(part)]
    raise ValueError(text)


def day_number(year: int, month: int, day: int) -> int:
    return (datetime.date(year, month, day) - datetime.date(1970, 1, 1)).days


def _date(first: str, second: str, third: str, order: str | None) -> int:
    if len(first) == 4 and first.isdecimal():
        return day_number(int(first), month_of(second), int(third))
    year = int(third)
    if len(third) != 4:
        year += 2000 if year < 70 else 1900
    if not first.isdecimal() or not second.isdecimal():
        order = "dmy" if first.isdecimal() else "mdy"
    if order is None:
        raise DateOrderError
    day, month = (first, second) if order == "dmy" else (second, first)
    return day_number(year, month_of(month), int(day))


def _clock(hours: str, minutes: str | None, seconds: str | None, dotted: str | None, half: str | None) -> float:
    if half and int(hours) > 12 and half == "a":
        raise ValueError(hours)
    hour = int(hours) if half is None else int(hours) % 12 + {"a": 0, "p": 12}[half]
    return 60 * hour + int(minutes or dotted or 0) + float((seconds or "0").replace(",", ".")) / 60


def hhmm(text: str) -> float:
    """517 is 05:17, and so is 5.17. Raises ValueError."""
    found = re.fullmatch(r"(\d\d?)\.([0-5]\d)|(\d{1,4})(?:\.0)?", text)
    if not found:
        raise ValueError(text)
    hours, minutes = divmod(int(found[3]), 100) if found[3] else (int(found[1]), int(found[2]))
    if minutes > 59 or hours > 47:
        raise ValueError(text)
    return 60.0 * hours + minutes


@lru_cache(maxsize=1 << 14)
def parse_time(text: str, order: str | None = None) -> tuple[str, float]:
    """The kind of time and its value. `order` is "dmy" or "mdy". Raises ValueError."""
    text = " ".join(text[:80].lower().split())
    text = {"noon": "12:00", "midnight": "0:00"}.get(text, text)
    if re.fullmatch(_NUMBER, text) and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return "number", float(text.replace(",", "."))
    found = re.fullmatch(_CLOCK, text)
    if found:
        return "clock time", _clock(*found.groups())
    text = re.sub(
        r"^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)?", lambda m: "{}-{}-{}t{}:{}:{}".format(*m.groups("00")), text
    )
    found = re.fullmatch(rf"([^\W\d]{{2,10}})\.?,? {_CLOCK}", text)
    if found:
        (weekday,) = weekdays_of(found[1])
        return "date", DAY * weekday + _clock(*found.groups()[1:])
    found = re.fullmatch(rf"{_DATE}(?:(?:t|,? (?:at )?){_CLOCK}\s*{_ZONE})?", text)
    if not found:
        raise ValueError(text)
    minutes = DAY * _date(found[1], found[2], found[3], order) + (_clock(*found.groups()[3:8]) if found[4] else 0)
    zone = found[9]
    if zone is None:
        return "date", minutes
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return "date with a time zone", minutes - (-1 if zone[0] == "-" else 1) * (60 * int(digits[:2]) + int(digits[2:]))


def with_year(text: str) -> str:
    """Completes a day such as "13 March" or "13/3". Any leap year will do."""
    if re.fullmatch(r"(?:\w{2,9},? )?(?:\d\d?[ -][^\W\d]{3,9}|[^\W\d]{3,9} \d\d?)", text):
        return f"{text} 2000"
    found = re.fullmatch(r"(?:\w{2,9},? )?\d\d?(?:(/)\d\d?|\.\d\d?\.)", text)
    return f"{text}{found[1] or ''}2000" if found else text


def orders_that_fit(texts: Iterable[str]) -> list[str]:
    """Of "dmy" and "mdy", those that no date rules out. A date with dots has its day first."""
    orders = {"dmy", "mdy"}
    for text in texts:
        found = re.search(r"(?<![\d/.-])(\d\d?)([-/.]) ?(\d\d?)\2 ?\d\d", text)
        if found:
            if int(found[1]) > 12 or found[2] == ".":
                orders -= {"mdy"}
            elif int(found[3]) > 12:
                orders -= {"dmy"}
    return sorted(orders)


def split_range(text: str) -> tuple[str, str]:
    """The two ends of "07:15-08:15", "9-11am" or "2026-03-01 09:00 to 10:30". Raises ValueError."""
    for found in re.finditer(r"\s*(?:[-\u2013\u2014~/]|\b(?:to|bis|à|a|tot)\b)\s*", text[:100]):
        first, last = text[: found.start()], text[found.end() :]
        half = re.search(r"(?i)[ap]\.?m\.?$", last)
        try:
            kind, end = parse_time(last, "dmy" if orders_that_fit([last]) != ["mdy"] else "mdy")
            if half and kind == "clock time" and re.fullmatch(r"[\d:.]+", first):
                first = min(first + "am", first + "pm", key=lambda each: (end - parse_time(each)[1]) % DAY)
            its_kind = parse_time(first, "dmy" if orders_that_fit([first]) != ["mdy"] else "mdy")[0]
        except ValueError:
            continue
        if first and (its_kind == kind or (its_kind, kind) == ("date", "clock time")):
            return first, last
    raise ValueError(text)


def unit_in(heading: str) -> float:
    """In minutes, as "Length (hours)" gives it; 1 if the heading names none."""
    words = set(words_of(re.sub(r"[(\[]", " ", heading)))
    return next((unit for unit, names in _UNIT_WORDS.items() if words & set(names.split())), 1)


def parse_duration(text: str, unit: float = 1) -> float:
    """Such as 90, 1:30, 1h30, "90 min" or PT1H30M. A bare number counts `unit` minutes. Raises ValueError."""
    text = text[:80].lower()
    if re.fullmatch(_NUMBER, text):
        return parse_time(text)[1] * unit
    found = re.fullmatch(r"([+-]?)(?:(\d+) days?,? )?(\d+)[:h] ?([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", text)
    if found:
        minutes = DAY * int(found[2] or 0) + 60 * int(found[3]) + int(found[4]) + float(found[5] or 0) / 60
        return -minutes if found[1] == "-" else minutes
    part = r"(\d+(?:[.,]\d+)?) ?(?:(d)(?:ays?)?|(h)(?:ours?|rs?)?|(m)(?:in(?:ute[sn]?|s)?)?|(s)(?:ec(?:ond)?s?)?)\.?"
    if not re.fullmatch(rf"p?(?:t?{part},? ?)+", text):
        raise ValueError(text)
    return sum(float(amount.replace(",", ".")) * _UNITS["".join(units)] for amount, *units in re.findall(part, text))
