"""What class lists call their columns of ids and names, in several languages."""

from nigar_teach.teaching.grading.people.spelling import squash


def headings(text: str) -> tuple[str, ...]:
    return tuple(squash(heading) for heading in text.split(","))


# In order of preference. A stored student's id came from this order, so new headings go last.
ID = headings(
    "id, student id, student number, student no, id number, matriculation number, Matrikelnummer,"
    "user id, username, login, email, email address,"
    "ID-Nummer, Matrikelnr., numéro d'identification, número de ID, número de identificação,"
    "codice identificativo, numer ID, studentnummer, Anmeldename, Benutzername, nom d'utilisateur,"
    "nombre de usuario, nome de utilizador, gebruikersnaam, E-Mail-Adresse, adresse de courriel,"
    "courriel, dirección de correo, indirizzo email, endereço de e-mail, e-mailadres, e-postadress"
)
OTHER_ID = headings("SIS user id, SIS login id, OrgDefinedId, SID")
NAME = headings(
    "name, full name, student name, student, vollständiger Name, nom complet, nombre completo,"
    "nome completo, nome e cognome, volledige naam, imię i nazwisko, fullständigt namn, fulde navn,"
    "fullt navn, koko nimi, celý název, celé jméno, naam, namn, navn"
)
FIRST = headings(
    "first name, given name, forename, Vorname, prénom, nombre, nome, voornaam, imię, förnamn,"
    "fornavn, etunimi, křestní jméno, nom de pila"
)
LAST = headings(
    "last name, surname, family name, Nachname, nom, nom de famille, apellido(s), apellido,"
    "cognome, apelido, sobrenome, achternaam, nazwisko, efternamn, efternavn, etternavn, sukunimi,"
    "příjmení, cognoms"
)
