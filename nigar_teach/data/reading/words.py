"""What column headings, months and weekdays are called, mostly in European languages."""

import re
from functools import lru_cache

from nigar_teach.common.wording import fold


def words(heading: str) -> set[str]:
    """The words of a heading: `AAPL.AdjClose` has aapl, adj and close."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200])
    return set(re.findall(r"[^\W\d_]+|%", fold(spaced)))


SPELLED: set[str] = set()  # every word below with its accents, which tell code pages apart


def _set(text: str) -> frozenset[str]:
    SPELLED.update(text.split())
    return frozenset(fold(text).split())


CLOSE = _set(
    "close closing schluss schlusskurs schlusspreis clôture fermeture cierre chiusura fechamento "
    "fecho slot slotkoers zamknięcie zamknięcia stängning stängningskurs slutkurs sluttkurs "
    "lukkekurs päätöskurssi závěr závěrečný záró záróár închidere kapanış κλείσιμο закрытие "
    "收盘 收盘价 收盤價 終値 종가 cls clsg clos clôt schl chius fech zamkn"
)
LAST = _set(
    "last latest settle settlement zuletzt letzter dernier último ultima laatste ostatnio ostatni "
    "senaste siste seneste sidste viimeisin şimdi τελευταία dern últ"
)
PRICE = _set(
    "price value obs rate preis kurs wert cours prix valeur precio valor prezzo valore preço "
    "cotação koers prijs waarde cena wartość pris värde hinta árfolyam fiyat τιμή цена"
)
ADJUSTED = _set("adj adjusted bereinigt bereinigter ajusté ajustado aggiustata rettificata")
NOT_A_LEVEL = _set(  # beside a word for the close, these make it something else
    "prev previous prior vortag veille précédent précédente anterior precedente vorige "
    "pre prv prvs préc ant lag yesterday "
    "change chg diff var variation return returns % pct time date bid ask spread"
)
VOLUME = _set("volume vol volumen volumi volym wolumen umsatz turnover stück hacim объём")
RANGE = _set("open high low change chg % eröffnung hoch tief ouverture ouv haut bas")
IDENTIFIER = _set("ticker symbol isin permno station site")
YEAR = _set("year yr yyyy jahr année año anno ano jaar rok år vuosi év год")
MONTH = _set("month mo mon mn mm monat mois mes mese maand miesiąc månad")
QUARTER = _set("quarter qtr quartal trimestre kwartaal kwartał")
DAY = _set("day dy dd tag jour día giorno dag dzień")
HOUR = _set("hour hr hh stunde heure")
TIME = _set("time zeit uhrzeit heure hora ora tijd czas время")
DATE = TIME | _set(
    "date dates datetime timestamp unix epoch period datum data fecha dato päivämäärä päivä tarih "
    "ημερομηνία дата période periodo zeitraum week woche semaine tradedate yyyymmdd dtyyyymmdd"
)
WHEN = DATE | YEAR | MONTH | QUARTER | DAY | HOUR
TOTAL = _set("total totals sum summe gesamt totale totaal average mean mittelwert moyenne count")
MISSING = _set("na n/a n.a. nan null none nd n.d. <na> #n/a inf -inf - -- --- — . .. ... : ? *")

_MONTHS = [
    _set(names)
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
_WEEKDAYS = _set(
    "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag "
    "freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes "
    "miércoles jueves viernes sábado domingo lunedì martedì mercoledì giovedì venerdì sabato "
    "domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag segunda terça quarta "
    "quinta sexta feira"
)
SEASONS = {  # DJ and DJF both stand for January
    "DJFMAMJJASONDJ"[i : i + size]: i + 1 for i in range(12) for size in (2, 3)
}
YEARS = r"(1[6-9]|20)\d\d"  # a pattern
_FILLERS = _set("of de del st nd rd th er r г at 年 月 日")


@lru_cache(maxsize=1024)
def month_number(word: str) -> int | None:
    """The month that a folded word names, or is the start of in all languages that have it."""
    exact = [n for n, names in enumerate(_MONTHS, 1) if word in names]
    begun = [n for n, names in enumerate(_MONTHS, 1) if any(m.startswith(word) for m in names)]
    found = exact or begun
    return found[0] if len(word) >= 3 and len(found) == 1 else None


def is_date_padding(word: str) -> bool:
    """Whether a folded word adds nothing to a date, as a weekday or the `th` of `4th`."""
    return word in _FILLERS or (len(word) > 1 and any(day.startswith(word) for day in _WEEKDAYS))
