"""What months, weekdays and columns of dates are called, mostly in European languages."""

import re
from functools import lru_cache

from nigar_teach.common.wording import fold


def words(heading: str) -> set[str]:
    """The words of a heading: `AAPL.AdjClose` has aapl, adj and close."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200])
    return set(re.findall(r"[^\W\d_]+|%", fold(spaced)))


SPELLED: set[str] = set()  # every known word with its accents, which tell code pages apart


def vocabulary(text: str) -> frozenset[str]:
    """The words of `text`, folded."""
    SPELLED.update(text.split())
    return frozenset(fold(text).split())


YEAR = vocabulary("year yr yyyy jahr année año anno ano jaar rok år vuosi év год")
MONTH = vocabulary("month mo mon mn mm monat mois mes mese maand miesiąc månad")
QUARTER = vocabulary("quarter qtr quartal trimestre kwartaal kwartał")
DAY = vocabulary("day dy dd tag jour día giorno dag dzień")
HOUR = vocabulary("hour hr hh stunde heure")
TIME = vocabulary("time zeit uhrzeit heure hora ora tijd czas время")
DATE = TIME | vocabulary(
    "date dates datetime timestamp unix epoch period datum data fecha dato päivämäärä päivä tarih "
    "ημερομηνία дата période periodo zeitraum week woche semaine tradedate yyyymmdd dtyyyymmdd"
)
WHEN = DATE | YEAR | MONTH | QUARTER | DAY | HOUR

_MONTHS = [
    vocabulary(names)
    for names in (
        "jan january januar jänner janvier enero gennaio janeiro januari styczeń stycznia leden "
        "ledna tammikuuta ianuarie ocak января январь ιανουαρίου",
        "feb february februar février febrero febbraio fevereiro februari luty lutego únor února "
        "helmikuuta februarie şubat февраля февраль φεβρουαρίου",
        "mar march märz mrz maerz mars marzo março maart mrt marts marzec marca březen března "
        "maaliskuuta martie március марта μαρτίου",
        "apr april avril abril aprile kwiecień kwietnia duben dubna huhtikuuta aprilie április "
        "nisan апреля апрель απριλίου",
        "may mai mayo maggio maio mei maj maja květen května toukokuuta május mayıs мая май μαΐου",
        "jun june juni juin junio giugno junho czerwiec czerwca červen června kesäkuuta iunie "
        "június haziran июня июнь ιουνίου",
        "jul july juli juillet julio luglio julho lipiec lipca červenec července heinäkuuta iulie "
        "július temmuz июля июль ιουλίου",
        "aug august août agosto augustus augusti sierpień sierpnia srpen srpna elokuuta augusztus "
        "ağustos августа αυγούστου",
        "sep september septembre septiembre settembre setembro wrzesień września září syyskuuta "
        "septembrie szeptember eylül сентября сентябрь σεπτεμβρίου",
        "oct october oktober octobre octubre ottobre outubro październik października říjen října "
        "lokakuuta octombrie ekim октября октябрь οκτωβρίου",
        "nov november novembre noviembre novembro listopad listopada listopadu marraskuuta "
        "noiembrie kasım ноября ноябрь νοεμβρίου",
        "dec december dezember décembre diciembre dicembre dezembro desember grudzień grudnia "
        "prosinec prosince joulukuuta decembrie aralık декабря декабрь δεκεμβρίου",
    )
]
_WEEKDAYS = vocabulary(
    "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag "
    "freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes "
    "miércoles jueves viernes sábado domingo lunedì martedì mercoledì giovedì venerdì sabato "
    "domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag segunda terça quarta "
    "quinta sexta feira"
)
SEASONS = {  # DJ and DJF both stand for January
    "DJFMAMJJASONDJ"[i : i + size]: i + 1 for i in range(12) for size in (2, 3)
}
YEARS = r"(1[5-9]|2[01])\d\d"  # a pattern


@lru_cache(maxsize=1024)
def month_number(word: str) -> int | None:
    """The month that a folded word names, or is the start of in all languages that have it."""
    exact = [n for n, names in enumerate(_MONTHS, 1) if word in names]
    begun = [n for n, names in enumerate(_MONTHS, 1) if any(m.startswith(word) for m in names)]
    found = exact or begun
    return found[0] if len(word) >= 3 and len(found) == 1 else None


def is_weekday(word: str) -> bool:
    """Whether a folded word is a day of the week, or the start of one."""
    return len(word) > 1 and any(day.startswith(word) for day in _WEEKDAYS)


def names_time(heading: set[str]) -> bool:
    """Whether the words of a heading say that times stand under it."""
    if heading & DATE == {"data"} and len(heading) > 1:  # in English, data are not dates
        return False
    heading = heading - {"decimal", "frac", "fraction", "fractional"}
    return bool(heading) and (bool(heading & DATE) or heading <= WHEN or heading == {"t"})
