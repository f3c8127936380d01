"""What columns of values are called, mostly in European languages."""

from nigar_teach.common.times.words import vocabulary

CLOSE = vocabulary(
    "close closing schluss schlusskurs schlusspreis clôture fermeture cierre chiusura fechamento "
    "fecho slot slotkoers zamknięcie zamknięcia stängning stängningskurs slutkurs sluttkurs "
    "lukkekurs päätöskurssi závěr závěrečný záró záróár închidere kapanış κλείσιμο закрытие "
    "收盘 收盘价 收盤價 終値 종가 cls clsg clos clôt schl chius fech zamkn"
)
LAST = vocabulary(
    "last latest settle settlement zuletzt letzter dernier último ultima laatste ostatnio ostatni "
    "senaste siste seneste sidste viimeisin şimdi τελευταία dern últ"
)
PRICE = vocabulary(
    "price value obs rate preis kurs wert cours prix valeur precio valor prezzo valore preço "
    "cotação koers prijs waarde cena wartość pris värde hinta árfolyam fiyat τιμή цена"
)
QUOTED = CLOSE | LAST | vocabulary("price open high low")  # a dash under these is never zero
ADJUSTED = vocabulary("adj adjusted bereinigt bereinigter ajusté ajustado aggiustata rettificata")
NOT_A_LEVEL = vocabulary(  # beside a word for the close, these make it something else
    "prev previous prior vortag veille précédent précédente anterior precedente vorige "
    "pre prv prvs préc ant lag yesterday "
    "change chg diff var variation return returns % pct time date bid ask spread"
)
VOLUME = vocabulary("volume vol volumen volumi volym wolumen umsatz turnover stück hacim объём")
RANGE = vocabulary("open high low change chg % eröffnung hoch tief ouverture ouv haut bas")
IDENTIFIER = vocabulary("ticker symbol isin permno station site")
TOTAL = vocabulary(
    "total totals sum summe gesamt totale totaal average mean mittelwert moyenne count"
)
